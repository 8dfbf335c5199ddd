#ifndef dogip_internal_io_files_h
#define dogip_internal_io_files_h

#include <fstream>
#include <string>

namespace DoGIP::internal
{
  /** The bytes of a regular file. @p role says in messages what the file is for. */
  std::string
  read_file(const std::string &path, const std::string &role);

  /** Turn UTF-16 into UTF-8 and bare CRs into line feeds, and drop a byte-order mark. */
  std::string
  decode_text(std::string content);

  std::string
  lower_case(std::string text);

  /** The extension with its dot, in lower case. */
  std::string
  extension_of(const std::string &path);

  /**
   * An output file that appears under its name only when it is complete. The data go to a temporary
   * file beside it, which commit() renames. Where the file system allows, that file has no name
   * until then, so nothing stays of it however the process ends. The permissions of an old file
   * carry over.
   */
  class AtomicFile
  {
  public:
    /** @throws if the file cannot be written. */
    explicit AtomicFile(const std::string &path);

    /** Removes the temporary file, unless it was committed. */
    ~AtomicFile();

    AtomicFile(const AtomicFile &) = delete;

    AtomicFile &
    operator=(const AtomicFile &) = delete;

    std::ostream &
    stream()
    {
      return out;
    }

    /** Close the file and give it its name. @throws if that or any write has failed. */
    void
    commit();

  private:
    std::string   path, temporary_path;
    std::ofstream out;
    /** The descriptor of the file without a name, or -1. */
    int unnamed = -1;
  };
} // namespace DoGIP::internal

#endif
