#include "convex/stable_hull.hpp"
#include "report.hpp"

namespace contourmatch::jobs {
namespace {

Input reduced(const Input& input, bool hull, std::optional<double> simplify) {
  const detail::Operand& operand = detail::operand_of(input);
  if (!hull && !simplify) {
    return input;
  }
  if (operand.has_pixels()) {
    detail::Reading reading = operand;
    reading.options.hull |= hull;
    reading.options.simplify = simplify.value_or(reading.options.simplify);
    return Input(std::make_shared<const Input::Data>(std::move(reading)));
  }
  if (simplify) {
    throw OptionError((operand.name().empty() ? "" : operand.name() + ": ") +
                      "`simplify` is for pictures, and this is an outline; leave it out");
  }
  return operand.with(detail::hull_of(operand.shape()));
}

Input grown(const Input& input, double distance) {
  if (distance == 0) {
    return input;
  }
  const detail::Operand& operand = detail::operand_of(input);
  return operand.with(detail::named(operand.name(), [&] {
    Shape shape = offset(operand.shape(), distance);
    if (shape.empty()) {
      throw InputError("nothing is left of it at this `offset`; shrink it by less");
    }
    return shape;
  }));
}

}  // namespace

void ExtractReport::write(const std::filesystem::path& path) const {
  check_writable(path, "`output`");
  write_shape(path, shape,
              std::get<detail::ExtractOutcome>(Internals::of(*this).outcome).input.write_options());
}

ExtractReport extract(const Input& input, bool hull, std::optional<double> simplify,
                      double offset) {
  const Input kept = grown(reduced(input, hull, simplify), offset);
  const Shape& shape = kept.shape();
  return {detail::report_of(detail::ExtractOutcome{kept}, detail::files_of({input}),
                            {detail::operand_of(kept).shape_warnings()}),
          shape};
}

}  // namespace contourmatch::jobs
