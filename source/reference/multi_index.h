#ifndef dogip_internal_reference_multi_index_h
#define dogip_internal_reference_multi_index_h

#include <array>
#include <vector>

namespace DoGIP::internal
{
  /**
   * The exponents α of a monomial λ^α in the barycentric coordinates, or the label of the Lagrange
   * node near α/|α|. Entries past the simplex's dimension are zero.
   */
  using MultiIndex = std::array<unsigned int, 4>;

  /** Barycentric coordinates. The reference coordinates are the entries 1 to dim. */
  using Barycentric = std::array<double, 4>;

  /** The number of multi-indices with |α| = degree, which is the dimension of P_degree. */
  constexpr unsigned int
  n_monomials(const unsigned int dim, const unsigned int degree)
  {
    unsigned int count = 1;
    for (unsigned int i = 1; i <= dim; ++i)
      count = count * (degree + i) / i;
    return count;
  }

  /**
   * The place of α among the multi-indices of its degree. They are sorted by α_1 + ... + α_dim,
   * then by α_2 + ... + α_dim, and so on. So the place does not depend on α_0.
   */
  constexpr unsigned int
  position(const unsigned int dim, const MultiIndex &alpha)
  {
    unsigned int result = 0, tail = 0;
    for (unsigned int i = dim; i > 0; --i)
      {
        tail += alpha[i];
        if (tail > 0)
          result += n_monomials(dim + 1 - i, tail - 1);
      }
    return result;
  }

  /** The inverse of position(). */
  constexpr MultiIndex
  multi_index(const unsigned int dim, unsigned int degree, unsigned int place)
  {
    MultiIndex alpha{};
    for (unsigned int i = 0; i < dim; ++i)
      {
        unsigned int tail = 0;
        while (n_monomials(dim - i, tail) <= place)
          ++tail;
        if (tail > 0)
          place -= n_monomials(dim - i, tail - 1);
        alpha[i] = degree - tail;
        degree   = tail;
      }
    alpha[dim] = degree;
    return alpha;
  }

  constexpr MultiIndex
  sum(MultiIndex alpha, const MultiIndex &beta)
  {
    for (unsigned int i = 0; i < alpha.size(); ++i)
      alpha[i] += beta[i];
    return alpha;
  }

  /** The sum |α| of the exponents. */
  constexpr unsigned int
  total_degree(const MultiIndex &alpha)
  {
    return alpha[0] + alpha[1] + alpha[2] + alpha[3];
  }

  /** Return α + amount e_vertex, which is α with the exponent of one vertex raised. */
  constexpr MultiIndex
  raised(MultiIndex alpha, const unsigned int vertex, const unsigned int amount = 1)
  {
    alpha[vertex] += amount;
    return alpha;
  }

  /** The place of the node at a vertex, among those of a degree. */
  constexpr unsigned int
  vertex_node(const unsigned int dim, const unsigned int degree, const unsigned int vertex)
  {
    return position(dim, raised({}, vertex, degree));
  }

  constexpr long double
  factorial(const unsigned int n)
  {
    long double product = 1;
    for (unsigned int i = 2; i <= n; ++i)
      product *= i;
    return product;
  }

  constexpr long double
  factorial(const MultiIndex &alpha)
  {
    return factorial(alpha[0]) * factorial(alpha[1]) * factorial(alpha[2]) * factorial(alpha[3]);
  }

  /**
   * The entity (vertex, edge, face or cell) in whose interior the node α lies, as a bit mask of its
   * vertices.
   */
  constexpr unsigned int
  entity(const MultiIndex &alpha)
  {
    unsigned int vertices = 0;
    for (unsigned int i = 0; i < alpha.size(); ++i)
      vertices |= (alpha[i] > 0 ? 1U : 0U) << i;
    return vertices;
  }

  constexpr unsigned int
  entity_dimension(const unsigned int vertices)
  {
    return (vertices & 1) + (vertices >> 1 & 1) + (vertices >> 2 & 1) + (vertices >> 3 & 1) - 1;
  }

  /** Whether the node α lies in or on the boundary of the entity with this bit mask of vertices. */
  constexpr bool
  is_in_closure(const MultiIndex &alpha, const unsigned int vertices)
  {
    return (entity(alpha) & ~vertices) == 0;
  }

  /** The number of independent entries of a symmetric tensor. */
  constexpr unsigned int
  n_symmetric(const unsigned int dim)
  {
    return dim * (dim + 1) / 2;
  }

  /** The place of the entry (r, s) of a symmetric tensor, stored as its lower triangle by rows. */
  constexpr unsigned int
  symmetric(const unsigned int r, const unsigned int s)
  {
    return r > s ? r * (r + 1) / 2 + s : s * (s + 1) / 2 + r;
  }

  /** All multi-indices with |α| = degree, in the order of position(). */
  inline std::vector<MultiIndex>
  multi_indices(const unsigned int dim, const unsigned int degree)
  {
    std::vector<MultiIndex> all(n_monomials(dim, degree));
    for (unsigned int i = 0; i < all.size(); ++i)
      all[i] = multi_index(dim, degree, i);
    return all;
  }
} // namespace DoGIP::internal

#endif
