#ifndef dogip_internal_reference_simplex_h
#define dogip_internal_reference_simplex_h

#include <utility>

#include "reference/multi_index.h"

namespace DoGIP::internal
{
  /** Interpolate linearly between two points: (1-t) a + t b. */
  template <std::size_t n>
  std::array<double, n>
  between(const std::array<double, n> &a, const std::array<double, n> &b, const double t)
  {
    std::array<double, n> point;
    for (unsigned int i = 0; i < n; ++i)
      point[i] = a[i] + t * (b[i] - a[i]);
    return point;
  }

  /** A simplex inside the reference simplex of the same dimension. */
  struct Simplex
  {
    /** The reference simplex itself. */
    explicit Simplex(const unsigned int dim)
      : dim(dim)
    {}

    bool
    is_whole() const
    {
      return fraction == 1;
    }

    /** The point that has the coordinates @p local in this simplex. */
    Barycentric
    map(const Barycentric &local) const
    {
      Barycentric point{};
      for (unsigned int v = 0; v < 4; ++v)
        for (unsigned int i = 0; i < 4; ++i)
          point[i] += local[v] * vertices[v][i];
      return point;
    }

    /** Cut the edge from i to j at the parameter t. The first part keeps i, the second j. */
    std::pair<Simplex, Simplex>
    split(const unsigned int i, const unsigned int j, const double t) const
    {
      std::pair<Simplex, Simplex> parts(*this, *this);
      parts.first.vertices[j] = parts.second.vertices[i] = between(vertices[i], vertices[j], t);
      parts.first.fraction *= t;
      parts.second.fraction *= 1 - t;
      return parts;
    }

    /** Halve the longest edge, which keeps the parts from degenerating. */
    std::pair<Simplex, Simplex>
    bisect() const
    {
      std::pair<unsigned int, unsigned int> edge;
      double                                longest = -1;
      for (unsigned int i = 0; i < dim; ++i)
        for (unsigned int j = i + 1; j <= dim; ++j)
          {
            double length = 0;
            for (unsigned int c = 0; c <= dim; ++c)
              length += (vertices[i][c] - vertices[j][c]) * (vertices[i][c] - vertices[j][c]);
            if (length > longest)
              {
                longest = length;
                edge    = {i, j};
              }
          }
      return split(edge.first, edge.second, 0.5);
    }

    unsigned int               dim;
    std::array<Barycentric, 4> vertices = {
      {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};

    /** The volume of this simplex, divided by that of the reference simplex. */
    double fraction = 1;
  };

  /** The centre of the reference simplex. */
  inline Barycentric
  centroid(const unsigned int dim)
  {
    Barycentric point{};
    for (unsigned int i = 0; i <= dim; ++i)
      point[i] = 1. / (dim + 1);
    return point;
  }

  /** The volume of the reference simplex, 1/dim!. */
  constexpr double
  reference_volume(const unsigned int dim)
  {
    return dim == 3 ? 1. / 6 : dim == 2 ? 0.5 : 1;
  }
} // namespace DoGIP::internal

#endif
