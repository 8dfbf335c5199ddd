#include "operators/cell_operator.h"
#include "operators/cell_diagonals.h"

namespace DoGIP::internal
{
  template <typename Number>
  CellOperator<Number>::CellOperator(std::shared_ptr<const DoFLayout> layout,
                                     Weights<Number>                  cell_weights)
    : dofs(std::move(layout))
    , weights(std::move(cell_weights))
    , tables(*dofs->basis, weights.form, weights.operands)
    , src_halo(*dofs)
    , dst_halo(*dofs)
  {
    for (const BatchWeights &place : weights.places)
      for (unsigned int t = 0; t < weights.n_summands(); ++t)
        if (place.kinds[t] != WeightKind::none)
          {
            n_used_summands = std::max(n_used_summands, t + 1);
            n_coupled       = std::max(n_coupled, weights.shapes[t].n_coupled);
          }
  }

  template <typename Number>
  Batches<Number>
  CellOperator<Number>::batches() const
  {
    return {&tables,
            weights.places.data(),
            weights.rows.data(),
            dofs->index_places.data(),
            dofs->indices.data(),
            dofs->n_owned,
            dofs->n_components,
            n_coupled,
            dofs->fresh_starts.data(),
            dofs->fresh_blocks.data(),
            weights.operands.data(),
            n_used_summands};
  }

  template <typename Number>
  void
  CellOperator<Number>::apply(Number       *dst,
                              const Number *src,
                              const bool    overwrite,
                              const Number  constrained_diagonal) const
  {
    // The cell loop clears the result as it goes, if there is one.
    if (overwrite && dofs->n_cells == 0)
      std::fill_n(dst, dofs->n_owned, Number(0));
    const auto run = [&](const unsigned int begin, const unsigned int end) {
      apply_batches<Number>(batches(), begin, end, {dst, dst_halo.data()}, {src, src_halo.data()},
                            overwrite);
    };
    src_halo.read_start(src);
    dst_halo.clear();
    run(0, dofs->coupled_begin);
    src_halo.read_finish(src, Slots::resolved);
    run(dofs->coupled_begin, dofs->coupled_end);
    dst_halo.add_start(dst, Slots::resolved);
    run(dofs->coupled_end, dofs->n_batches());
    dst_halo.add_finish(dst);
    dofs->for_owned_constrained(
      [&](const std::uint32_t dof) { dst[dof] += constrained_diagonal * src[dof]; });
  }

  template <typename Number>
  void
  CellOperator<Number>::apply_plain(Number            *dst,
                                    const Number      *src,
                                    const Slots        dst_slots,
                                    const unsigned int n_summands) const
  {
    Batches<Number> chosen = batches();
    chosen.n_summands      = std::min(chosen.n_summands, n_summands);
    src_halo.read(src, Slots::plain);
    dst_halo.clear();
    std::fill_n(dst, dofs->n_owned, Number(0));
    apply_batches<Number>(chosen, 0, dofs->n_batches(), {dst, dst_halo.data()},
                          {src, src_halo.data()}, false);
    dst_halo.add(dst, dst_slots);
  }

  template <typename Number>
  std::vector<double>
  CellOperator<Number>::cell_products(const Number *u, const Number *v) const
  {
    src_halo.read(u, Slots::plain);
    dst_halo.read(v, Slots::plain);
    const std::size_t   n_nodes = dofs->basis->size(), n_entries = n_cell_rows() * batch_size;
    std::vector<double> products(dofs->n_batches() * batch_size, 0.);
    LargeArray<Number>  in(n_entries), out(n_entries);
    for (unsigned int batch = 0; batch < dofs->n_batches(); ++batch)
      for (unsigned int c = 0; c < dofs->n_components; c += n_coupled)
        {
          const auto for_each_entry = [&](const auto &visit) {
            std::size_t i = 0;
            for (unsigned int d = c; d < c + n_coupled; ++d)
              for (unsigned int node = 0; node < n_nodes; ++node)
                for (unsigned int cell = batch * batch_size; cell < (batch + 1) * batch_size;
                     ++cell)
                  visit(i++, cell, dofs->index(cell, node, d));
          };
          for_each_entry([&](const std::size_t   i, unsigned int /*cell*/,
                             const std::uint32_t index) { in[i] = src_halo.at(u, index); });
          apply_cell_matrices(batches(), batch, out.data(), in.data());
          for_each_entry(
            [&](const std::size_t i, const unsigned int cell, const std::uint32_t index) {
              products[cell] += out[i] * dst_halo.at(v, index);
            });
        }
    products.resize(dofs->n_cells);
    return products;
  }

  template <typename Number>
  void
  CellOperator<Number>::compute_cell_matrices(const unsigned int  batch,
                                              LargeArray<Number> &matrices) const
  {
    const std::size_t n = n_cell_rows();
    matrices.resize(n * n * batch_size);
    alignas(64) std::array<Number, std::size_t(3) * max_dofs_per_cell * batch_size> unit;
    std::fill_n(unit.begin(), n * batch_size, Number(0));
    for (std::size_t j = 0; j < n; ++j)
      {
        std::fill_n(&unit[j * batch_size], batch_size, Number(1));
        apply_cell_matrices(batches(), batch, &matrices[j * n * batch_size], unit.data());
        std::fill_n(&unit[j * batch_size], batch_size, Number(0));
      }
  }

  template <typename Number>
  void
  CellOperator<Number>::compute_cell_diagonals(const unsigned int  batch,
                                               LargeArray<Number> &diagonals) const
  {
    // The shortcut needs one coefficient for all monomials.
    if (weights.form == Form::moment &&
        std::count(weights.operands.begin(), weights.operands.end(), Operand::bent_strains) == 0)
      return diagonals_from_moments(weights, batch, n_coupled, diagonals);
    compute_cell_matrices(batch, diagonals);
    const std::size_t n = n_cell_rows();
    for (std::size_t i = 1; i < n; ++i)
      std::copy_n(&diagonals[(i * n + i) * batch_size], batch_size, &diagonals[i * batch_size]);
  }

  template <typename Number>
  void
  CellOperator<Number>::compute_diagonal(Number *diagonal) const
  {
    const DoFLayout  &layout = *dofs;
    const std::size_t n      = layout.basis->size();
    std::fill_n(diagonal, layout.n_owned, Number(0));
    dst_halo.clear();
    const bool           has_masters = layout.has_masters();
    std::vector<CellDoF> entries;
    LargeArray<Number>   matrices;
    for (unsigned int batch = 0; batch < layout.n_batches(); ++batch)
      {
        if (!has_masters || batch < layout.coupled_begin || batch >= layout.coupled_end)
          {
            compute_cell_diagonals(batch, matrices);
            const BatchIndices places = layout.index_places[batch];
            for (unsigned int c = 0; c < layout.n_components; ++c)
              for (unsigned int node = 0; node < n; ++node)
                {
                  const Number *const row = &matrices[cell_row(node, c) * batch_size];
                  for (unsigned int lane = 0; lane < batch_size; ++lane)
                    dst_halo.at(diagonal, layout.indices[places.place(node, lane)] + c) +=
                      row[lane];
                }
            continue;
          }
        // Through constraints, several nodes of a cell can depend on one DoF.
        compute_cell_matrices(batch, matrices);
        for (unsigned int lane = 0; lane < batch_size; ++lane)
          {
            entries.clear();
            layout.for_each_dof(batch * batch_size + lane,
                                [&](const CellDoF &own) { entries.push_back(own); });
            for (const CellDoF &row : entries)
              for (const CellDoF &column : entries)
                if (column.dof == row.dof && couples(row.component, column.component))
                  dst_halo.at(diagonal, row.dof) +=
                    row.weight * column.weight *
                    matrices[(cell_row(column.node, column.component) * n_cell_rows() +
                              cell_row(row.node, row.component)) *
                               batch_size +
                             lane];
          }
      }
    dst_halo.add(diagonal, Slots::resolved);
    layout.for_owned_constrained([&](const std::uint32_t dof) { diagonal[dof] = 1; });
  }

  template <typename Number>
  std::size_t
  CellOperator<Number>::memory_consumption() const
  {
    return dofs->memory_consumption() + bytes(weights.places) + bytes(weights.rows) +
           tables.memory_consumption() + src_halo.memory_consumption() +
           dst_halo.memory_consumption();
  }

  template class CellOperator<double>;
  template class CellOperator<float>;
} // namespace DoGIP::internal
