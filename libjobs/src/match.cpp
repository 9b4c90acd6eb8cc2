#include "cosegmentation.hpp"
#include "input/stopwatch.hpp"
#include "misfit.hpp"
#include "pictures.hpp"
#include "report.hpp"
#include "shape/tangle.hpp"
#include "shape/traversal.hpp"

namespace contourmatch::jobs {
namespace {

using detail::operand_of;

/// A long list in no order would take minutes as a curve, for a pose that means nothing.
bool is_tangle(const detail::Operand& operand) {
  constexpr std::size_t longest_curve = 500;
  const Warnings& warnings = operand.provenance.warnings;
  bool is_long = false;
  if (std::ranges::count(warnings, "unordered-points", &Warning::code) > 0) {
    detail::for_each_path(operand.shape(), [&](const Path& path, bool /*closed*/) {
      is_long |= path.size() > longest_curve && detail::is_tangled(path);
    });
  }
  return is_long;
}

void match_tangles_as_points(std::array<Input, 2>& inputs, Warnings& advice) {
  for (Input& input : inputs) {
    if (const detail::Operand& operand = operand_of(input); is_tangle(operand)) {
      Shape points;
      detail::for_each_vertex(operand.shape(),
                              [&](Point point) { points.points.push_back(point); });
      advice.push_back(operand.own(
          {"matched-as-points",
           "its points were matched as a set, not as a curve; give `points_as` points to say so"}));
      input = operand.with(std::move(points));
    }
  }
}

std::array<Input, 2> with_doubts_settled(const std::array<Input, 2>& inputs, bool mirror) {
  std::array settled = inputs;
  const detail::Operand& a = operand_of(inputs[0]);
  const detail::Operand& b = operand_of(inputs[1]);
  if (&a == &b || !a.has_pixels() || !b.has_pixels() || a.options.all_parts ||
      b.options.all_parts || (!a.outlined().extractor && !b.outlined().extractor)) {
    return settled;
  }
  const std::scoped_lock lock(a.extractor_mutex, b.extractor_mutex);
  std::array outlines{a.outlined(), b.outlined()};
  detail::cosegment({{{outlines[0].extractor.get(), outlines[0].extraction},
                      {outlines[1].extractor.get(), outlines[1].extraction}}},
                    mirror);
  for (std::size_t side = 0; side < 2; ++side) {
    if (outlines[side].extraction.shape != inputs[side].shape()) {
      outlines[side].extractor.reset();
      settled[side] = operand_of(inputs[side]).with(std::move(outlines[side]));
    }
  }
  return settled;
}

}  // namespace

MatchReport match(const Input& moving, const Input& fixed, const MatchOptions& asked) {
  std::array inputs = detail::facing_each_other(moving, fixed);
  MatchOptions options = asked;
  options.pick = detail::facing_point(options.pick, moving, inputs[0]);
  detail::outline_both(inputs, options.threads);
  Warnings advice;
  match_tangles_as_points(inputs, advice);
  if (!options.partial) {
    inputs = with_doubts_settled(inputs, options.mirror);
  }
  const std::array given = inputs;
  const detail::Operand& first = operand_of(given[0]);
  const detail::Operand& second = operand_of(given[1]);

  detail::Stopwatch stopwatch;
  const std::array models{first.outline_model(), second.outline_model()};
  auto [result, edges] = detail::named(detail::joined_names(first, "on", second), [&] {
    const auto teach = [&] { return first.taught_model(); };
    return second.has_pixels()
               ? detail::match_in_picture(models[0], teach, models[1], second.prepared(), options)
               : detail::PictureMatch{contourmatch::match(models[0], models[1], options)};
  });
  const double match_ms = stopwatch.lap_ms();

  if (edges) {
    inputs = {first.with(first.taught_model().edges()), second.with(std::move(*edges))};
    advice.push_back(second.own(
        {"matched-by-edges", "no silhouette shows the part, so it was matched by its edges"}));
  } else if (const auto misfit = detail::diagnose_misfit(models[0], models[1], options, result)) {
    advice.push_back(*misfit);
  }
  if (result.verdict == Verdict::undecided) {
    advice.emplace_back(
        "undecided",
        "the search stopped before `tolerance` was decided; a pose within it may exist");
  }
  // Less than this is a sample or two at a corner.
  constexpr double least_unjudged = 0.005;
  if (options.partial && options.tolerance && result.coverage < 1 - least_unjudged) {
    advice.push_back({"unjudged-outline",
                      "{} of the outline was not seen, and `tolerance` does not judge that; if it "
                      "may be a defect, use inspect",
                      {detail::percent(1 - result.coverage)}});
  }
  // The doubts about a silhouette do not bear on a match that did without it.
  const auto doubts_of = [is_by_edges = edges.has_value()](const detail::Operand& operand) {
    return is_by_edges ? operand.provenance.warnings : operand.shape_warnings();
  };
  MatchOptions shown = options;
  shown.monitor = nullptr;
  return {detail::report_of(detail::MatchOutcome{inputs[0], inputs[1], result, shown, match_ms},
                            detail::files_of({moving, fixed}),
                            {doubts_of(first), doubts_of(second), advice},
                            result.verdict.value_or(Verdict::pass) == Verdict::pass),
          result, result.placed(inputs[0].shape())};
}

void MatchReport::write(const std::filesystem::path& path) const {
  check_writable(path, "`output`");
  write_shape(path, moved,
              std::get<detail::MatchOutcome>(Internals::of(*this).outcome).fixed.write_options());
}

}  // namespace contourmatch::jobs
