#include "io/files.h"

#include <fcntl.h>
#include <unistd.h>

#include <cstring>
#include <filesystem>

#include "base/error.h"
#include "io/scanner.h"
#include <boost/locale/encoding_utf.hpp>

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
  decode_text(std::string content)
  {
    // Without a byte-order mark, UTF-16 shows in the zero bytes of its first two letters.
    const auto is_utf16 = [&](const char *mark, const unsigned int high) {
      return content.rfind(mark, 0) == 0 ||
             (content.size() >= 4 && content[high] == 0 && content[high + 2] == 0 &&
              content[1 - high] != 0 && content[3 - high] != 0);
    };
    if (const bool is_little = is_utf16("\xFF\xFE", 1); is_little || is_utf16("\xFE\xFF", 0))
      {
        std::u16string wide;
        for (std::size_t i = 0; i + 1 < content.size(); i += 2)
          wide.push_back(from_bytes<char16_t>(&content[i], is_little != is_little_endian()));
        content = boost::locale::conv::utf_to_utf<char>(wide);
      }
    if (content.rfind("\xEF\xBB\xBF", 0) == 0)
      content.erase(0, 3);
    // Binary data have zero bytes, and must stay as they are.
    if (content.find('\0') == std::string::npos)
      for (std::size_t i = content.find('\r'); i != std::string::npos;
           i             = content.find('\r', i + 1))
        if (const char next = content[i + 1];
            next != '\n' && (next != '\r' || content[i + 2] != '\n'))
          content[i] = '\n';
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

  namespace
  {
    /** The path by which this process can open or link one of its open files. */
    std::string
    path_of_descriptor(const int descriptor)
    {
      return concatenate("/proc/self/fd/", descriptor);
    }

    /** Open a new file in a directory that does not list it. Returns -1 if the system cannot. */
    int
    open_unnamed_file([[maybe_unused]] const std::string &directory)
    {
#ifdef O_TMPFILE
      const int descriptor = open(directory.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
      if (descriptor < 0 || access(path_of_descriptor(descriptor).c_str(), W_OK) == 0)
        return descriptor;
      close(descriptor);
#endif
      return -1;
    }
  } // namespace

  AtomicFile::AtomicFile(const std::string &requested_path)
  {
    // Replace what a link points to, not the link.
    std::error_code error;
    path =
      std::filesystem::weakly_canonical(std::filesystem::absolute(requested_path, error), error)
        .string();
    if (error)
      fail("Cannot write '", requested_path, "': ", error.message(), '.');
    if (std::filesystem::exists(path, error) &&
        (!std::filesystem::is_regular_file(path, error) || access(path.c_str(), W_OK) != 0))
      fail("Cannot write '", requested_path, "': it exists, and is not a writable file.");
    temporary_path = concatenate(path, '.', getpid(), ".part");
    out.imbue(std::locale::classic());
    unnamed = open_unnamed_file(std::filesystem::path(path).parent_path().string());
    const std::string writable = unnamed < 0 ? temporary_path : path_of_descriptor(unnamed);
    out.open(writable, std::ios::binary);
    if (!out)
      fail("Cannot write '", requested_path, "': ", std::strerror(errno), '.');
    if (const std::filesystem::file_status old = std::filesystem::status(path, error);
        std::filesystem::exists(old))
      std::filesystem::permissions(writable, old.permissions(), error);
  }

  AtomicFile::~AtomicFile()
  {
    if (unnamed >= 0)
      close(unnamed);
    std::error_code already_renamed;
    std::filesystem::remove(temporary_path, already_renamed);
  }

  void
  AtomicFile::commit()
  {
    out.close();
    // A link cannot replace an old file, so the new one has its temporary name for a moment.
    const auto give_name = [&] {
      unlink(temporary_path.c_str());
      return linkat(AT_FDCWD, path_of_descriptor(unnamed).c_str(), AT_FDCWD, temporary_path.c_str(),
                    AT_SYMLINK_FOLLOW) == 0;
    };
    if (!out || (unnamed >= 0 && !give_name()) ||
        std::rename(temporary_path.c_str(), path.c_str()) != 0)
      fail("Cannot write '", path, "': ", std::strerror(errno), '.');
  }
} // namespace DoGIP::internal
