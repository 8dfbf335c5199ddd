#ifndef dogip_tests_support_expect_error_h
#define dogip_tests_support_expect_error_h

#include <dogip/base/exceptions.h>

#include <gtest/gtest.h>

#include <functional>

namespace DoGIP::tests
{
  /** Expect that @p work throws an ExcInvalidInput whose cause has all the phrases. */
  inline void
  expect_error(const std::vector<std::string> &phrases, const std::function<void()> &work)
  {
    try
      {
        work();
        ADD_FAILURE() << "No error, but expected one about: " << phrases.front();
      }
    catch (const ExcInvalidInput &error)
      {
        for (const std::string &phrase : phrases)
          EXPECT_NE(error.cause.find(phrase), std::string::npos)
            << error.cause << "\nlacks: " << phrase;
      }
  }
} // namespace DoGIP::tests

#endif
