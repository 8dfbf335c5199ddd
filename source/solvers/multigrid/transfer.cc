#include "solvers/multigrid/transfer.h"

namespace DoGIP::internal
{
  template <typename Number>
  Transfer<Number>::Transfer(const DoFLayout &fine, const DoFLayout &coarse)
    : coarse_layout(coarse)
    , halo(coarse)
    , coarse_values(coarse.n_indices())
  {
    AssertDimension(fine.n_cells, coarse.n_cells);
    const unsigned int dim              = fine.basis->dim;
    const Matrix       interpolation    = coarse.basis->values(fine.basis->nodes);
    const auto         coarse_exponents = multi_indices(dim, coarse.basis->degree);
    std::vector<std::vector<unsigned int>> closures;
    std::vector<std::uint32_t>             starts;
    std::vector<Group *>                   group_of;
    for (const MultiIndex &alpha : multi_indices(dim, fine.basis->degree))
      {
        starts.push_back(factors.size());
        std::vector<unsigned int> &closure = closures.emplace_back();
        for (unsigned int j = 0; j < coarse_exponents.size(); ++j)
          if (is_in_closure(coarse_exponents[j], entity(alpha)))
            {
              closure.push_back(j);
              factors.push_back(interpolation(position(dim, alpha), j));
            }
        group_of.push_back(&groups[entity_dimension(entity(alpha))]);
        group_of.back()->width = closure.size();
      }

    std::vector<std::uint8_t> is_done(fine.n_owned, 0);
    for (unsigned int cell = 0; cell < fine.n_cells; ++cell)
      for (unsigned int node = 0; node < closures.size(); ++node)
        for (unsigned int c = 0; c < fine.n_components; ++c)
          {
            const std::uint32_t index = fine.index(cell, node, c),
                                dof   = fine.is_alias(index) ? fine.dof(index) : index;
            if (dof >= fine.n_owned || std::exchange(is_done[dof], 1))
              continue;
            std::vector<std::uint32_t> &records = group_of[node]->records;
            records.push_back(dof);
            records.push_back(starts[node]);
            for (const unsigned int j : closures[node])
              records.push_back(coarse.index(cell, j, c));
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
    for (const Group &group : groups)
      for (auto record = group.records.begin(); record != group.records.end();
           record += 2 + group.width)
        {
          Number total = 0;
          for (unsigned int j = 0; j < group.width; ++j)
            total += factors[record[1] + j] * coarse_values[record[2 + j]];
          fine[record[0]] -= total;
        }
  }

  template <typename Number>
  void
  Transfer<Number>::restrict_to(Number *coarse, const Number *fine) const
  {
    std::fill(coarse_values.begin(), coarse_values.end(), Number(0));
    for (const Group &group : groups)
      for (auto record = group.records.begin(); record != group.records.end();
           record += 2 + group.width)
        {
          const Number value = fine[record[0]];
          for (unsigned int j = 0; j < group.width; ++j)
            coarse_values[record[2 + j]] += factors[record[1] + j] * value;
        }
    const auto split = coarse_values.begin() + coarse_layout.n_owned;
    std::copy(coarse_values.begin(), split, coarse);
    std::copy(split, coarse_values.end(), halo.data());
    halo.add(coarse, Slots::resolved);
  }

  template class Transfer<double>;
  template class Transfer<float>;
} // namespace DoGIP::internal
