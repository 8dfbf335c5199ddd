#ifndef dogip_internal_base_large_array_h
#define dogip_internal_base_large_array_h

#include <sys/mman.h>

#include <cstddef>
#include <new>
#include <vector>

namespace DoGIP::internal
{
  /**
   * An allocator that aligns to cache lines, and asks for huge pages for large arrays. They avoid
   * most page faults in the setup and most TLB misses in a matrix-vector product.
   */
  template <typename T>
  struct HugePageAllocator : std::allocator<T>
  {
    template <typename Other>
    struct rebind // NOLINT(readability-identifier-naming): the standard's name.
    {
      using other = HugePageAllocator<Other>;
    };

    T *
    allocate(const std::size_t n)
    {
      void *const memory = ::operator new(n * sizeof(T), alignment(n));
#ifdef MADV_HUGEPAGE
      if (n * sizeof(T) >= huge_page)
        madvise(memory, n * sizeof(T), MADV_HUGEPAGE);
#endif
      return static_cast<T *>(memory);
    }

    void
    deallocate(T *memory, const std::size_t n)
    {
      ::operator delete(memory, alignment(n));
    }

  private:
    static constexpr std::size_t huge_page = std::size_t(1) << 21;

    static std::align_val_t
    alignment(const std::size_t n)
    {
      return std::align_val_t(n * sizeof(T) >= huge_page ? huge_page : 64);
    }
  };

  template <typename T>
  using LargeArray = std::vector<T, HugePageAllocator<T>>;

  /** The number of bytes that the elements of a vector take together. */
  template <typename Container>
  std::size_t
  bytes(const Container &container)
  {
    return container.size() * sizeof(typename Container::value_type);
  }
} // namespace DoGIP::internal

#endif
