#ifndef dogip_internal_io_files_h
#define dogip_internal_io_files_h

#include <fstream>
#include <string>

namespace DoGIP::internal
{
  /** The bytes of a regular file. @p role says in messages what the file is for. */
  std::string
  read_file(const std::string &path, const std::string &role);

  /** The same, less a byte-order mark. @throws if the text is in UTF-16. */
  std::string
  read_text_file(const std::string &path, const std::string &role);

  std::string
  lower_case(std::string text);

  /** The extension with its dot, in lower case. */
  std::string
  extension_of(const std::string &path);

  /** A file that appears under its name only when it is complete. */
  class AtomicFile
  {
  public:
    /** @throws if the file cannot be written. */
    explicit AtomicFile(const std::string &path);

    /** Removes what was not committed. */
    ~AtomicFile();

    AtomicFile(const AtomicFile &) = delete;

    AtomicFile &
    operator=(const AtomicFile &) = delete;

    std::ostream &
    stream()
    {
      return out;
    }

    void
    commit();

  private:
    std::string   path, temporary_path;
    std::ofstream out;
  };
} // namespace DoGIP::internal

#endif
