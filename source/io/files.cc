#include "io/files.h"

#include <unistd.h>

#include <cstring>
#include <filesystem>

#include "base/error.h"

namespace DoGIP::internal
{
  std::string
  read_file(const std::string &path, const std::string &role)
  {
    std::error_code      error;
    const std::uintmax_t size = std::filesystem::file_size(path, error);
    if (error)
      fail("Cannot read the ", role, " '", path, "': ", error.message(), '.');
    std::ifstream in(path, std::ios::binary);
    std::string   content(size, '\0');
    if (!in.read(content.data(), size))
      fail("Cannot read the ", role, " '", path, "': ", std::strerror(errno), '.');
    return content;
  }

  std::string
  read_text_file(const std::string &path, const std::string &role)
  {
    std::string content = read_file(path, role);
    if (content.rfind("\xFF\xFE", 0) == 0 || content.rfind("\xFE\xFF", 0) == 0)
      fail("The ", role, " '", path, "' is encoded in UTF-16. Save it as UTF-8.");
    if (content.rfind("\xEF\xBB\xBF", 0) == 0)
      content.erase(0, 3);
    return content;
  }

  std::string
  lower_case(std::string text)
  {
    for (char &letter : text)
      letter = std::tolower(letter, std::locale::classic());
    return text;
  }

  std::string
  extension_of(const std::string &path)
  {
    return lower_case(std::filesystem::path(path).extension().string());
  }

  AtomicFile::AtomicFile(const std::string &requested_path)
  {
    // Replace what a link points to, not the link.
    std::error_code error;
    path = std::filesystem::weakly_canonical(requested_path, error).string();
    if (error)
      fail("Cannot write '", requested_path, "': ", error.message(), '.');
    if (std::filesystem::exists(path, error) &&
        (!std::filesystem::is_regular_file(path, error) || access(path.c_str(), W_OK) != 0))
      fail("Cannot write '", requested_path, "': it exists, and is not a writable file.");
    temporary_path = concatenate(path, '.', getpid(), ".part");
    out.imbue(std::locale::classic());
    out.open(temporary_path, std::ios::binary);
    if (!out)
      fail("Cannot write '", requested_path, "': ", std::strerror(errno), '.');
  }

  AtomicFile::~AtomicFile()
  {
    std::error_code already_renamed;
    std::filesystem::remove(temporary_path, already_renamed);
  }

  void
  AtomicFile::commit()
  {
    out.close();
    if (!out || std::rename(temporary_path.c_str(), path.c_str()) != 0)
      fail("Cannot write '", path, "': ", std::strerror(errno), '.');
  }
} // namespace DoGIP::internal
