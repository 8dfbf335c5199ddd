#include "kernels/moment_kernels.h"

#include <algorithm>

#include "base/cache.h"
#include "base/large_array.h"
#include "kernels/batch.h"
#include "reference/monomials.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/moment_kernels.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace DoGIP::internal::HWY_NAMESPACE
{
  namespace
  {
    namespace hn                          = hwy::HWY_NAMESPACE;
    using Tag                             = hn::CappedTag<double, column_padding>;
    using Doubles                         = hn::Vec<Tag>;
    constexpr unsigned int width          = hn::MaxLanes(Tag());
    constexpr unsigned int highest_degree = 2 * 8;

    /** Monomials are numbered alike in all degrees, so one table serves all up to its own. */
    struct Monomials
    {
      static const Monomials &
      get(const unsigned int dim, const unsigned int degree)
      {
        static Cache<std::pair<unsigned int, unsigned int>, Monomials> cache;
        return cache.get({dim, degree}, [&] { return Monomials(dim, degree); });
      }

      Monomials(const unsigned int dim, const unsigned int degree)
        : exponents(multi_indices(dim, degree))
      {
        for (const MultiIndex &alpha : exponents)
          {
            means.push_back(monomial_integral(dim, alpha) / monomial_integral(dim, {}));
            MultiIndex &places = raised_places.emplace_back();
            for (unsigned int v = 0; v <= dim; ++v)
              places[v] = position(dim, raised(alpha, v));
          }
      }

      std::vector<MultiIndex> exponents, raised_places;
      std::vector<double>     means;
    };

    /** The value of @p entry for the items from @p first on, and zero past the end. */
    template <typename Entry>
    HWY_INLINE Doubles
    across_lanes(const std::size_t first, const std::size_t end, const Entry &entry)
    {
      alignas(64) double lanes[width];
      for (unsigned int lane = 0; lane < width; ++lane)
        lanes[lane] = first + lane < end ? entry(first + lane) : 0.;
      return hn::Load(Tag(), lanes);
    }

    /** Moments with a partial sum in each lane. */
    class LaneSums
    {
    public:
      LaneSums(const std::size_t n_functions, const std::size_t n_moments)
        : n_functions(n_functions)
        , n_moments(n_moments)
        , sums(n_functions * n_moments * width)
      {}

      template <typename Values>
      HWY_INLINE void
      add(const std::vector<double> &weights, const std::size_t first, const Values &value)
      {
        for (std::size_t s = 0; s < n_functions; ++s)
          {
            const Doubles weight =
              across_lanes(first, weights.size() / n_functions,
                           [&](const std::size_t q) { return weights[q * n_functions + s]; });
            double *row = &sums[s * n_moments * width];
            for (std::size_t a = 0; a < n_moments; ++a, row += width)
              hn::Store(hn::MulAdd(weight, value(a), hn::Load(Tag(), row)), Tag(), row);
          }
      }

      double
      total(const std::size_t i) const
      {
        return hn::GetLane(hn::SumOfLanes(Tag(), hn::Load(Tag(), &sums[i * width])));
      }

    private:
      const std::size_t  n_functions, n_moments;
      LargeArray<double> sums;
    };

    /** The rows of multiply() that fill @p n_sums registers. One sum alone would wait for itself.
     */
    template <std::size_t n_sums>
    HWY_INLINE void
    multiply_block(const double     *matrix,
                   const std::size_t m,
                   const std::size_t n,
                   const double     *vector,
                   double           *result)
    {
      Doubles sums[n_sums];
#pragma GCC unroll 4
      for (Doubles &total : sums)
        total = hn::Zero(Tag());
      for (std::size_t j = 0; j < n; ++j)
#pragma GCC unroll 4
        for (std::size_t k = 0; k < n_sums; ++k)
          sums[k] = hn::MulAdd(hn::LoadU(Tag(), matrix + j * m + k * width),
                               hn::Set(Tag(), vector[j]), sums[k]);
#pragma GCC unroll 4
      for (std::size_t k = 0; k < n_sums; ++k)
        hn::StoreU(sums[k], Tag(), result + k * width);
    }

    void
    multiply(const double      *matrix,
             const unsigned int m,
             const unsigned int n,
             const double      *vector,
             double            *result)
    {
      std::size_t i = 0;
      for (; i + 3 * width < m; i += 4 * std::size_t(width))
        multiply_block<4>(matrix + i, m, n, vector, result + i);
      for (; i + width < m; i += 2 * std::size_t(width))
        multiply_block<2>(matrix + i, m, n, vector, result + i);
      if (i < m)
        multiply_block<1>(matrix + i, m, n, vector, result + i);
    }

    void
    multiply_rows(const double      *matrix,
                  const unsigned int m,
                  const unsigned int n,
                  const double      *rows,
                  double            *result)
    {
      // Eight sums stay in registers.
      constexpr std::size_t height = 4;
      for (std::size_t i = 0; i < m; i += height)
        for (std::size_t lane = 0; lane < batch_size; lane += 2 * std::size_t(width))
          {
            Doubles sums[2 * height];

#pragma GCC unroll 8
            for (Doubles &total : sums)
              total = hn::Zero(Tag());
            for (std::size_t j = 0; j < n; ++j)
              {
                const double *const row = rows + j * batch_size + lane;
#pragma GCC unroll 8
                for (std::size_t k = 0; k < 2 * height; ++k)
                  sums[k] = hn::MulAdd(hn::Set(Tag(), matrix[j * m + i + k / 2]),
                                       hn::LoadU(Tag(), row + k % 2 * width), sums[k]);
              }
#pragma GCC unroll 8
            for (std::size_t k = 0; k < 2 * height; ++k)
              hn::StoreU(sums[k], Tag(), result + (i + k / 2) * batch_size + lane + k % 2 * width);
          }
    }

    void
    add_points(const std::vector<Barycentric> &points,
               const std::vector<double>      &weights,
               const MomentSums                target)
    {
      const unsigned int degree = target.degree, n_functions = target.n_functions;
      const auto        &exponents = Monomials::get(target.dim, degree).exponents;
      LaneSums           sums(n_functions, exponents.size());
      for (std::size_t first = 0; first < points.size(); first += width)
        {
          Doubles powers[4][highest_degree + 2];
          for (unsigned int v = 0; v < 4; ++v)
            {
              powers[v][0] = hn::Set(Tag(), 1.);
              powers[v][1] = across_lanes(first, points.size(),
                                          [&](const std::size_t q) { return points[q][v]; });
              for (unsigned int p = 2; p <= degree; ++p)
                powers[v][p] = powers[v][p - 1] * powers[v][1];
            }
          sums.add(weights, first, [&](const std::size_t a) HWY_ATTR {
            const MultiIndex &alpha = exponents[a];
            return (powers[0][alpha[0]] * powers[1][alpha[1]]) *
                   (powers[2][alpha[2]] * powers[3][alpha[3]]);
          });
        }
      for (std::size_t i = 0; i < n_functions * exponents.size(); ++i)
        target.values[i] += sums.total(i);
    }

    /**
     * The mean of λ^α over a simplex with the vertices p_v is its mean over the reference simplex,
     * times the coefficient of t^α in Π_v 1/(1 - p_v·t).
     */
    void
    add_simplices(const SimplexList         &simplices,
                  const std::vector<double> &weights,
                  const MomentSums           target)
    {
      const unsigned int dim = target.dim, degree = target.degree, n_functions = target.n_functions;
      const Monomials   &monomials = Monomials::get(dim, degree);
      const std::size_t  n_moments = monomials.exponents.size();
      LaneSums           sums(n_functions, n_moments);
      // The terms of the series of one degree after the other.
      LargeArray<double>  series(std::size_t(n_monomials(dim + 1, degree)) * width);
      const double *const top = &series[series.size() - n_moments * width];

      for (std::size_t first = 0; first < simplices.size(); first += width)
        {
          std::fill_n(series.begin(), width, 1.);
          std::fill(series.begin() + width, series.end(), 0.);
          for (unsigned int v = 0; v <= dim; ++v)
            {
              Doubles vertex[4];
              for (unsigned int i = 0; i <= dim; ++i)
                vertex[i] = across_lanes(first, simplices.size(),
                                         [&](const std::size_t q) { return simplices[q][v][i]; });
              double *lower = series.data();
              for (unsigned int n = 0; n < degree; ++n)
                {
                  const std::size_t size  = n_monomials(dim, n);
                  double *const     upper = lower + size * width;
                  for (std::size_t a = 0; a < size; ++a)
                    {
                      const Doubles term = hn::Load(Tag(), lower + a * width);
                      for (unsigned int i = 0; i <= dim; ++i)
                        {
                          double *const sum =
                            upper + std::size_t(monomials.raised_places[a][i]) * width;
                          hn::Store(hn::MulAdd(vertex[i], term, hn::Load(Tag(), sum)), Tag(), sum);
                        }
                    }
                  lower = upper;
                }
            }
          sums.add(weights, first,
                   [&](const std::size_t a) HWY_ATTR { return hn::Load(Tag(), top + a * width); });
        }
      for (std::size_t i = 0; i < n_functions * n_moments; ++i)
        target.values[i] += monomials.means[i % n_moments] * sums.total(i);
    }
  } // namespace
} // namespace DoGIP::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace DoGIP::internal
{
  HWY_EXPORT(multiply);
  HWY_EXPORT(multiply_rows);
  HWY_EXPORT(add_points);
  HWY_EXPORT(add_simplices);

  void
  multiply_by_columns(const double      *matrix,
                      const unsigned int m,
                      const unsigned int n,
                      const double      *vector,
                      double            *result)
  {
    HWY_DYNAMIC_DISPATCH(multiply)(matrix, m, n, vector, result);
  }

  void
  multiply_batch(const double      *matrix,
                 const unsigned int m,
                 const unsigned int n,
                 const double      *rows,
                 double            *result)
  {
    HWY_DYNAMIC_DISPATCH(multiply_rows)(matrix, m, n, rows, result);
  }

  void
  add_point_moments(const std::vector<Barycentric> &points,
                    const std::vector<double>      &weights,
                    const MomentSums                target)
  {
    HWY_DYNAMIC_DISPATCH(add_points)(points, weights, target);
  }

  void
  add_simplex_moments(const SimplexList         &simplices,
                      const std::vector<double> &weights,
                      const MomentSums           target)
  {
    HWY_DYNAMIC_DISPATCH(add_simplices)(simplices, weights, target);
  }
} // namespace DoGIP::internal
#endif
