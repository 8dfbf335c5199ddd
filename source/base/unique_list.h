#ifndef dogip_internal_base_unique_list_h
#define dogip_internal_base_unique_list_h

#include <algorithm>
#include <vector>

namespace DoGIP::internal
{
  /** Sort a list, and remove what repeats. */
  template <typename Item>
  void
  make_unique_list(std::vector<Item> &list)
  {
    std::sort(list.begin(), list.end());
    list.erase(std::unique(list.begin(), list.end()), list.end());
  }
} // namespace DoGIP::internal

#endif
