#include "input/input.hpp"

#include <fmt/format.h>

#include "contour_names.hpp"
#include "cosegmentation.hpp"
#include "matching_names.hpp"
#include "report/console.hpp"
#include "shape/box.hpp"

namespace contourmatch::tools {

std::string Input::name() const {
  return path == "-" ? "standard input" : printable(path);
}

std::string file_name(const Input& input) {
  const std::string name = input.name();
  return name.substr(name.rfind('/') + 1);
}

Units units_of(const Input& input) {
  return {input.in_pixels(),
          input.shape.empty() ? 0 : detail::Box::around(input.shape).longer_side()};
}

void Input::face_picture() {
  if (drawing && std::exchange(drawing->has_y_up, false)) {
    shape = Pose{.yy = -1} * std::move(shape);
  }
}

Model Input::teach() const try {
  return picture.empty() ? Model(shape) : Model(prepare(picture, options));
} catch (const InputError& error) {
  throw InputError(name() + ": " + error.what());
}

void cosegment(std::array<Input, 2>& inputs, bool mirror) {
  auto& [a, b] = inputs;
  if (!a.extractor || !b.extractor || a.options.all_parts || b.options.all_parts) {
    return;
  }
  detail::cosegment({{{*a.extractor, a.extraction}, {*b.extractor, b.extraction}}}, mirror);
  for (Input& input : inputs) {
    if (input.shape != input.extraction.shape) {
      input.shape = input.extraction.shape;
      log_warning(
          input.warnings.emplace_back(input.name() + ": " + input.extraction.warnings.back()));
    }
  }
}

void log_input(const Input& input) {
  for (const std::string& warning : input.warnings) {
    log_warning(warning);
  }
  if (input.is_picture && input.shape.empty()) {
    log_detail(fmt::format("{}: a picture; read in {:.2f} ms", input.name(), input.read_ms));
    return;
  }
  const std::string kind = input.is_picture ? fmt::format("a picture with a {} foreground",
                                                          detail::name_of(input.foreground))
                                            : "an outline file";
  log_detail(fmt::format("{}: {}, {}; read in {:.2f} ms, extracted in {:.2f} ms", input.name(),
                         kind, counted(input.shape.vertex_count(), "vertex", "vertices"),
                         input.read_ms, input.extract_ms));
}

}  // namespace contourmatch::tools
