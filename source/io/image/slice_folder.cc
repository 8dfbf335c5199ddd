#include "io/files.h"
#include "io/image/image_formats.h"
#include <filesystem>
#include <map>
#include <set>

namespace DoGIP::internal
{
  namespace
  {
    /** A file's name, as its numbers and the text around them. */
    struct SliceName
    {
      explicit SliceName(const std::filesystem::path &path)
        : path(path)
        , words(1)
      {
        bool was_digit = false;
        for (const char letter : lower_case(path.stem().string()))
          {
            const bool is_digit = letter >= '0' && letter <= '9';
            if (is_digit && !was_digit)
              {
                words.emplace_back();
                numbers.push_back(0);
              }
            if (is_digit)
              numbers.back() = 10 * numbers.back() + (letter - '0');
            else
              words.back() += letter;
            was_digit = is_digit;
          }
      }

      bool
      operator<(const SliceName &other) const
      {
        for (std::size_t i = 0; i < std::min(numbers.size(), other.numbers.size()); ++i)
          if (words[i] != other.words[i] || numbers[i] != other.numbers[i])
            return std::tie(words[i], numbers[i]) < std::tie(other.words[i], other.numbers[i]);
        return std::tie(words, path) < std::tie(other.words, other.path);
      }

      std::string
      text() const
      {
        return '\'' + path.filename().string() + '\'';
      }

      std::filesystem::path    path;
      std::vector<std::string> words;
      std::vector<double>      numbers;
    };

    std::vector<SliceName>
    list_slices(const std::string &folder)
    {
      std::vector<SliceName> names;
      std::error_code        error;
      for (const auto &entry : std::filesystem::directory_iterator(folder, error))
        if (const std::string extension = extension_of(entry.path());
            entry.path().filename().string()[0] != '.' &&
            (extension == ".tif" || extension == ".tiff" || extension == ".png"))
          names.emplace_back(entry.path());
      if (error || names.empty())
        fail(error ? error.message() : "The folder has no .tif, .tiff or .png files", '.');
      std::sort(names.begin(), names.end());
      return names;
    }

    /** A warning if the names do not count up evenly, or nothing. @throws if they count two things.
     */
    std::optional<std::string>
    check_numbering(const std::vector<SliceName> &names)
    {
      const auto refuse = [](const SliceName &a, const SliceName &b) {
        fail("The names ", a.text(), " and ", b.text(),
             " suggest several channels or series. Keep one of them in the folder.");
      };
      std::map<std::vector<double>, const SliceName *> by_numbers;
      for (const SliceName &name : names)
        if (const auto [old, is_new] = by_numbers.emplace(name.numbers, &name);
            !is_new && !name.numbers.empty())
          refuse(*old->second, name);

      std::set<std::size_t> counters;
      for (const SliceName &name : names)
        {
          if (name.words != names[0].words)
            return concatenate("The slices ", names[0].text(), " and ", name.text(),
                               " are not named alike. Check that all files belong to one stack.");
          for (std::size_t i = 0; i < name.numbers.size(); ++i)
            if (name.numbers[i] != names[0].numbers[i])
              counters.insert(i);
        }
      for (const std::size_t i : counters)
        for (std::size_t z = 1; z < names.size(); ++z)
          if (names[z].numbers[i] == names[z - 1].numbers[i])
            refuse(names[z - 1], names[z]);
      for (std::size_t z = 2; z < names.size() && !counters.empty(); ++z)
        if (const std::size_t i = *counters.begin();
            names[z].numbers[i] - names[z - 1].numbers[i] !=
            names[1].numbers[i] - names[0].numbers[i])
          return concatenate("The numbers of the slices jump near ", names[z - 1].text(),
                             ". Check that none is missing.");
      return std::nullopt;
    }
  } // namespace

  ImageData
  read_slices(const std::string &folder)
  {
    const std::vector<SliceName>     names = list_slices(folder);
    const std::optional<std::string> doubt = check_numbering(names);
    const auto                       read  = [&](const SliceName &name) {
      const std::string content = read_file(name.path, "slice");
      ImageData         slice   = in_context("In " + name.text() + ": ",
                                                                    [&] { return parse_image(content, names.size() > 1); });
      if (slice.sizes.size() > 2 && names.size() > 1)
        fail(name.text(), " is a stack of ", slice.sizes[2],
                                    " slices itself. Give one such file, or a folder of single slices.");
      return slice;
    };
    ImageData first = read(names[0]);
    if (names.size() == 1)
      return first;

    ImageData image({first.sizes[0], first.sizes[1], names.size()}, first.type);
    std::tie(image.voxel_size, image.notes, image.warnings) =
      std::tie(first.voxel_size, first.notes, first.warnings);
    if (doubt)
      image.warnings.push_back(*doubt);
    for (std::size_t z = 0; z < names.size(); ++z)
      {
        const ImageData slice = z == 0 ? first : read(names[z]);
        if (slice.sizes != first.sizes || slice.type.kind != first.type.kind ||
            slice.type.size != first.type.size)
          fail(names[z].text(), " has ", slice.sizes[0], " x ", slice.sizes[1], " pixels of ",
               8 * slice.type.size, " bits, but ", names[0].text(), " has ", first.sizes[0], " x ",
               first.sizes[1], " of ", 8 * first.type.size,
               ". All slices must be alike in size and type.");
        std::visit(
          [&](auto &target) {
            const auto &source = std::get<std::decay_t<decltype(target)>>(slice.values);
            std::copy(source.begin(), source.end(), target.begin() + z * source.size());
          },
          image.values);
      }
    return image;
  }
} // namespace DoGIP::internal
