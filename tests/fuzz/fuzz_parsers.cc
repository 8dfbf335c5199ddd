// Feeds mutated sample files to the parsers, which must either read or refuse each. It is built
// with AddressSanitizer and UBSan, which turn any other behaviour into a failure.
//
//   dogip_fuzz FOLDER_OF_SAMPLES MUTATIONS_PER_SAMPLE SEED

#include <filesystem>
#include <iostream>
#include <random>
#include <set>

#include "io/files.h"
#include "io/image/image_formats.h"
#include "io/mesh/mesh_formats.h"
#include "mesh/simplex_mesh.h"

namespace
{
  using namespace DoGIP::internal;

  void
  mutate(std::string &content, std::mt19937 &engine)
  {
    static const std::array<std::string, 12> tokens = {
      "-1",  "0",  "3", "4294967296", "-9223372036854775808", "1e308",
      "nan", "\n", ",", " ",          "\xff\xff\xff\xff",     "*"};
    const std::size_t place = engine() % (content.size() + 1), length = 1 + engine() % 24;
    const std::size_t digit = std::min(content.find_first_of("0123456789", place), content.size());
    switch (engine() % 8)
      {
        case 0:
          content.resize(place);
          break;
        case 1:
          content.erase(place, length);
          break;
        case 2:
          content.insert(place, content.substr(engine() % (content.size() + 1), 4 * length));
          break;
        case 3:
          content.replace(digit, 1, tokens[engine() % tokens.size()]);
          break;
        case 4:
          content.replace(digit, 1, 1, '0' + engine() % 10);
          break;
        case 5:
          content.replace(place, 1, tokens[engine() % tokens.size()]);
          break;
        // Headers of binary files are short and come first.
        case 6:
          content.replace(place % 200, 1, 1, static_cast<char>(engine()));
          break;
        default:
          content.replace(place, 1, 1, static_cast<char>(engine()));
      }
  }

  /** Returns the message of a refusal. */
  std::optional<std::string>
  parse(const std::string &content, const std::string &extension)
  {
    const bool is_image    = extension == ".npy" || extension == ".tif" || extension == ".png",
               is_raw      = extension == ".raw";
    const std::string text = is_image || is_raw ? content : decode_text(content);
    // An exact copy lets the sanitizer see a read just past the end.
    const std::vector<char> copy(text.begin(), text.end());
    const std::string_view  view(copy.data(), copy.size());
    try
      {
        if (is_image || is_raw)
          (is_raw ? parse_raw(view, {4, 3, 2}, "float32") : parse_image(view)).restore_decimals();
        else
          make_simplex_mesh(parse_mesh(view));
        return std::nullopt;
      }
    catch (const std::runtime_error &refusal)
      {
        return refusal.what();
      }
  }
} // namespace

int
main(const int argc, const char *const *argv)
{
  if (argc != 4)
    return 2;
  std::mt19937 engine(std::stoul(argv[3]));
  std::size_t  n_read = 0, n_refused = 0;
  for (const std::filesystem::path &path :
       std::set<std::filesystem::path>(std::filesystem::directory_iterator(argv[1]), {}))
    {
      const std::string sample = read_file(path, "sample");

      if (const auto refusal = parse(sample, extension_of(path)))
        {
          std::cerr << path << " itself was refused: " << *refusal << '\n';
          return 1;
        }
      for (unsigned long trial = 0; trial < std::stoul(argv[2]); ++trial)
        {
          std::string content = sample;
          for (unsigned int n = 1 + engine() % 3; n > 0; --n)
            mutate(content, engine);
          ++(parse(content, extension_of(path)) ? n_refused : n_read);
        }
    }
  std::cout << n_read << " mutants were read and " << n_refused << " refused.\n";
  return n_read > 0 && n_refused > 0 ? 0 : 1;
}
