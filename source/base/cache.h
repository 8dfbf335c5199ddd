#ifndef dogip_internal_base_cache_h
#define dogip_internal_base_cache_h

#include <map>
#include <mutex>

namespace DoGIP::internal
{
  /** Values that are computed on first use and then kept. References to them stay valid. */
  template <typename Key, typename Value>
  class Cache
  {
  public:
    template <typename Factory>
    const Value &
    get(const Key &key, const Factory &create)
    {
      const std::lock_guard<std::mutex> lock(mutex);
      auto                              entry = values.find(key);
      if (entry == values.end())
        entry = values.emplace(key, create()).first;
      return entry->second;
    }

  private:
    std::mutex           mutex;
    std::map<Key, Value> values;
  };
} // namespace DoGIP::internal

#endif
