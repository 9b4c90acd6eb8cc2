// Apart from files.cpp, so that a program that only reads and writes links no extraction.
#include <utility>

#include "contourmatch/files.hpp"
#include "files/labels.hpp"
#include "files/naming.hpp"
#include "staging.hpp"

namespace contourmatch {

Shape read_shape(const std::filesystem::path& path, const ExtractOptions& picture,
                 const OutlineOptions& outline) {
  Contents contents = read_file(path, outline);
  if (contents.picture.empty()) {
    return std::move(contents.outline);
  }
  return detail::naming(path, [&] {
    const detail::Staged stage =
        detail::staged(detail::pixels_for(contents, picture), picture, contents.focal_length);
    Shape shape = extract(stage.picture, stage.options).shape;
    if (shape.empty()) {
      throw InputError(
          "the picture is blank, or has only specks; if the part is faint or small, "
          "set `threshold` or lower `min_area`");
    }
    return shape;
  });
}

}  // namespace contourmatch
