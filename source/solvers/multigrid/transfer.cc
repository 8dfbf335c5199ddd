#include "solvers/multigrid/transfer.h"

#include "kernels/cell_kernels.h"

namespace DoGIP::internal
{
  namespace
  {
    /** The values of one component at the nodes of a batch, a row for each node. */
    template <typename Number>
    using NodeRows = std::array<Number, std::size_t(max_dofs_per_cell) * batch_size>;

    template <typename Number>
    inline void
    add_row(const Number factor, const Number *__restrict from, Number *__restrict to)
    {
#pragma GCC unroll 16
      for (unsigned int lane = 0; lane < batch_size; ++lane)
        to[lane] += factor * from[lane];
    }
  } // namespace

  template <typename Number>
  Transfer<Number>::Transfer(const DoFLayout &fine, const DoFLayout &coarse)
    : coarse_layout(coarse)
    , n_fine_nodes(fine.basis->size())
    , halo(coarse)
    , coarse_values(coarse.n_indices())
  {
    AssertDimension(fine.n_cells, coarse.n_cells);
    const Matrix interpolation  = coarse.basis->values(fine.basis->nodes);
    const auto   exponents      = multi_indices(fine.basis->dim, fine.basis->degree),
               coarse_exponents = multi_indices(fine.basis->dim, coarse.basis->degree);
    for (std::uint32_t j = 0; j < coarse_exponents.size(); ++j)
      for (std::uint32_t i = 0; i < exponents.size(); ++i)
        if (is_in_closure(coarse_exponents[j], entity(exponents[i])))
          entries.push_back({i, j, Number(interpolation(i, j))});

    // The lists have room for one more DoF, which is written before it is known to be new.
    fine_dofs.resize(fine.n_owned + 1);
    fine_places.resize(fine.n_owned + 1);
    std::vector<std::uint8_t> is_new(fine.n_owned, 1);
    std::uint32_t             n_listed = 0;
    for (const BatchIndices &places : fine.index_places)
      for (unsigned int c = 0; c < fine.n_components; ++c)
        {
          for (unsigned int node = 0; node < n_fine_nodes; ++node)
            for (unsigned int lane = 0;
                 lane < (node < places.n_unshared ? batch_size : BatchIndices::half_row); ++lane)
              {
                const std::uint32_t index = fine.indices[places.place(node, lane)] + c,
                                    dof   = fine.is_alias(index) ? fine.dof(index) : index;
                if (dof >= fine.n_owned)
                  continue;
                fine_dofs[n_listed]   = dof;
                fine_places[n_listed] = node * batch_size + lane;
                n_listed += std::exchange(is_new[dof], 0);
              }
          starts.push_back(n_listed);
        }
  }

  template <typename Number>
  template <typename Visitor>
  inline void
  Transfer<Number>::for_each_coarse_node(const unsigned int batch, const Visitor &visit) const
  {
    const BatchIndices places = coarse_layout.index_places[batch];
    for (unsigned int node = 0; node < coarse_layout.basis->size(); ++node)
      {
        const std::uint32_t *const indices = &coarse_layout.indices[places.place(node, 0)];
        const unsigned int         second_half =
          places.place(node, BatchIndices::half_row) - places.place(node, 0);
#pragma GCC unroll 8
        for (unsigned int lane = 0; lane < BatchIndices::half_row; ++lane)
          {
            visit(indices[lane], node * batch_size + lane);
            visit(indices[second_half + lane], node * batch_size + BatchIndices::half_row + lane);
          }
      }
  }

  template <typename Number>
  void
  Transfer<Number>::prolongate_and_subtract(Number *fine, const Number *coarse) const
  {
    const std::uint32_t n_owned = coarse_layout.n_owned;
    halo.read(coarse, Slots::resolved);
    std::copy_n(halo.data(), coarse_values.size() - n_owned,
                std::copy_n(coarse, n_owned, coarse_values.begin()));
    NodeRows<Number> coarse_rows, fine_rows;
    auto             range = starts.begin();
    for (unsigned int batch = 0; batch < coarse_layout.n_batches(); ++batch)
      for (unsigned int c = 0; c < coarse_layout.n_components; ++c, ++range)
        {
          const Number *const values = coarse_values.data() + c;
          for_each_coarse_node(batch, [&](const std::uint32_t index, const unsigned int place) {
            coarse_rows[place] = values[index];
          });
          std::fill_n(fine_rows.begin(), n_fine_nodes * batch_size, Number(0));
          for (const Entry &entry : entries)
            add_row(entry.factor, &coarse_rows[entry.coarse_node * batch_size],
                    &fine_rows[entry.fine_node * batch_size]);
          for (std::uint32_t i = range[0]; i < range[1]; ++i)
            fine[fine_dofs[i]] -= fine_rows[fine_places[i]];
        }
  }

  template <typename Number>
  void
  Transfer<Number>::restrict_to(Number *coarse, const Number *fine) const
  {
    std::fill(coarse_values.begin(), coarse_values.end(), Number(0));
    NodeRows<Number> coarse_rows, fine_rows;
    auto             range = starts.begin();
    for (unsigned int batch = 0; batch < coarse_layout.n_batches(); ++batch)
      for (unsigned int c = 0; c < coarse_layout.n_components; ++c, ++range)
        {
          std::fill_n(fine_rows.begin(), n_fine_nodes * batch_size, Number(0));
          for (std::uint32_t i = range[0]; i < range[1]; ++i)
            fine_rows[fine_places[i]] = fine[fine_dofs[i]];
          std::fill_n(coarse_rows.begin(), coarse_layout.basis->size() * batch_size, Number(0));
          for (const Entry &entry : entries)
            add_row(entry.factor, &fine_rows[entry.fine_node * batch_size],
                    &coarse_rows[entry.coarse_node * batch_size]);
          Number *const values = coarse_values.data() + c;
          for_each_coarse_node(batch, [&](const std::uint32_t index, const unsigned int place) {
            values[index] += coarse_rows[place];
          });
        }
    const auto split = coarse_values.begin() + coarse_layout.n_owned;
    std::copy(coarse_values.begin(), split, coarse);
    std::copy(split, coarse_values.end(), halo.data());
    halo.add(coarse, Slots::resolved);
  }

  template class Transfer<double>;
  template class Transfer<float>;
} // namespace DoGIP::internal
