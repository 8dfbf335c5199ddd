#ifndef dogip_internal_base_union_find_h
#define dogip_internal_base_union_find_h

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

namespace DoGIP::internal
{
  /** Disjoint sets of the numbers below n. Each set is known by its lowest member. */
  class UnionFind
  {
  public:
    explicit UnionFind(const std::size_t n)
      : parents(n)
    {
      std::iota(parents.begin(), parents.end(), 0U);
    }

    std::uint32_t
    find(std::uint32_t i)
    {
      while (parents[i] != i)
        i = parents[i] = parents[parents[i]];
      return i;
    }

    void
    unite(std::uint32_t i, std::uint32_t j)
    {
      i                       = find(i);
      j                       = find(j);
      parents[std::max(i, j)] = std::min(i, j);
    }

  private:
    std::vector<std::uint32_t> parents;
  };
} // namespace DoGIP::internal

#endif
