#ifndef dogip_internal_kernels_patterns_h
#define dogip_internal_kernels_patterns_h

#include "kernels/batch.h"

// Index tables that the moment form knows at compile time.

namespace DoGIP::internal
{
  template <unsigned int dim, unsigned int degree>
  inline constexpr auto exponent_table = [] {
    std::array<MultiIndex, n_monomials(dim, degree)> table{};
    for (unsigned int i = 0; i < table.size(); ++i)
      table[i] = multi_index(dim, degree, i);
    return table;
  }();

  /** The entry (γ, δ) is where the row of γ + δ starts in a set of weights. */
  template <unsigned int dim, unsigned int degree>
  inline constexpr auto sum_table = [] {
    constexpr auto &exponents = exponent_table<dim, degree>;
    std::array<std::array<unsigned short, exponents.size()>, exponents.size()> table{};
    for (unsigned int i = 0; i < exponents.size(); ++i)
      for (unsigned int j = 0; j < exponents.size(); ++j)
        table[i][j] = batch_size * position(dim, sum(exponents[i], exponents[j]));
    return table;
  }();

  /** The entry (β, v) is the position of β + e_v. */
  template <unsigned int dim, unsigned int degree>
  inline constexpr auto raise_table = [] {
    constexpr auto &exponents = exponent_table<dim, degree>;
    std::array<std::array<unsigned char, dim + 1>, exponents.size()> table{};
    for (unsigned int i = 0; i < exponents.size(); ++i)
      for (unsigned int v = 0; v <= dim; ++v)
        table[i][v] = position(dim, raised(exponents[i], v));
    return table;
  }();

  /** The factor of f_{κ+e_v} in UnitMoments: ((κ_v + 1)/(top_degree - |κ|))² at (κ, v). */
  template <unsigned int dim, unsigned int degree, unsigned int top_degree>
  inline constexpr auto descent_table = [] {
    constexpr auto &exponents = exponent_table<dim, degree>;
    std::array<std::array<double, dim + 1>, exponents.size()> table{};
    for (unsigned int i = 0; i < exponents.size(); ++i)
      for (unsigned int v = 0; v <= dim; ++v)
        table[i][v] = (exponents[i][v] + 1.) * (exponents[i][v] + 1) /
                      ((top_degree - degree) * (top_degree - degree));
    return table;
  }();

  /** The entry γ is γ!²/(2|γ| + dim)!, the last factor in UnitMoments. */
  template <unsigned int dim, unsigned int degree>
  inline constexpr auto unit_moment_scales = [] {
    constexpr auto                      &exponents = exponent_table<dim, degree>;
    std::array<double, exponents.size()> table{};
    for (unsigned int i = 0; i < exponents.size(); ++i)
      table[i] = factorial(exponents[i]) * factorial(exponents[i]) / factorial(2 * degree + dim);
    return table;
  }();

  /**
   * A dense block of the matrix from nodal values to monomial coefficients: the monomials of an
   * entity against the nodes of its closure.
   */
  template <unsigned int degree, unsigned int entity_dim>
  struct EntityBlock
  {
    std::array<unsigned char, n_monomials(entity_dim, degree - entity_dim - 1)> rows{};
    std::array<unsigned char, n_monomials(entity_dim, degree)>                  columns{};
  };

  /** The blocks of all entities of one dimension. */
  template <unsigned int dim, unsigned int degree, unsigned int entity_dim>
  inline constexpr auto entity_blocks = [] {
    std::array<EntityBlock<degree, entity_dim>, n_monomials(entity_dim + 1, dim - entity_dim)>
                 blocks{};
    unsigned int n_blocks = 0;
    for (unsigned int vertices = 1; vertices < 2U << dim; ++vertices)
      if (entity_dimension(vertices) == entity_dim)
        {
          auto        &block  = blocks[n_blocks++];
          unsigned int n_rows = 0, n_columns = 0;
          for (const MultiIndex &alpha : exponent_table<dim, degree>)
            {
              if (entity(alpha) == vertices)
                block.rows[n_rows++] = position(dim, alpha);
              if (is_in_closure(alpha, vertices))
                block.columns[n_columns++] = position(dim, alpha);
            }
        }
    return blocks;
  }();

  /** The largest divisor of @p n up to @p limit: how many rows to keep in registers at once. */
  constexpr unsigned int
  register_block(const unsigned int n, unsigned int limit)
  {
    while (n % limit != 0)
      --limit;
    return limit;
  }
} // namespace DoGIP::internal

#endif
