// Apart from files.cpp, so that a program that only reads and writes links no extraction.
#include <utility>

#include "contourmatch/files.hpp"
#include "files/labels.hpp"
#include "files/naming.hpp"

namespace contourmatch {

Shape read_shape(const std::filesystem::path& path, const ExtractOptions& picture,
                 const OutlineOptions& outline) {
  Contents contents = read_file(path, outline);
  if (contents.picture.empty()) {
    return std::move(contents.outline);
  }
  return detail::naming(path, [&] {
    Shape shape = extract(detail::pixels_for(contents, picture), picture).shape;
    if (shape.empty()) {
      throw InputError(
          "the picture is blank, or has only specks; if the part is faint or small, "
          "set `threshold` or lower `min_area`");
    }
    return shape;
  });
}

}  // namespace contourmatch
