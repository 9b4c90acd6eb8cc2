// The words for the libraries' enumerations, as flags, keywords and JSON have them.
#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

#include "contourmatch/files.hpp"
#include "contourmatch/find.hpp"
#include "contourmatch/inspect.hpp"
#include "contourmatch/match.hpp"

namespace contourmatch {

template <typename Enum>
struct Named {
  std::string_view name;
  Enum value;
};

template <typename Enum>
inline constexpr std::array<Named<Enum>, 0> names{};

template <>
inline constexpr auto names<Metric> = std::to_array<Named<Metric>>({
    {"hausdorff", Metric::hausdorff},
    {"cmmr", Metric::cmmr},
    {"rms", Metric::rms},
    {"mean", Metric::mean},
    {"assd", Metric::assd},
    {"hd95", Metric::hd95},
    {"min", Metric::min},
    {"min-vertex", Metric::min_vertex},
});

template <>
inline constexpr auto names<Kernel> = std::to_array<Named<Kernel>>({
    {"tuned", Kernel::tuned},
    {"pieces", Kernel::pieces},
    {"quadratic", Kernel::quadratic},
});

template <>
inline constexpr auto names<Pattern> = std::to_array<Named<Pattern>>({
    {"chessboard", Pattern::chessboard},
    {"circles", Pattern::circles},
});

template <>
inline constexpr auto names<LensModel> = std::to_array<Named<LensModel>>({
    {"pinhole", LensModel::pinhole},
    {"fisheye", LensModel::fisheye},
});

template <>
inline constexpr auto names<Motion> = std::to_array<Named<Motion>>({
    {"rigid", Motion::rigid},
    {"similarity", Motion::similarity},
    {"translation", Motion::translation},
    {"line", Motion::line},
    {"affine", Motion::affine},
    {"perspective", Motion::perspective},
});

template <>
inline constexpr auto names<Search> = std::to_array<Named<Search>>({
    {"fast", Search::fast},
    {"certified", Search::certified},
    {"pseudo", Search::pseudo},
});

template <>
inline constexpr auto names<Stop> = std::to_array<Named<Stop>>({
    {"finished", Stop::finished},
    {"decided", Stop::decided},
    {"time-limit", Stop::time_limit},
    {"cancelled", Stop::cancelled},
});

template <>
inline constexpr auto names<Verdict> = std::to_array<Named<Verdict>>({
    {"pass", Verdict::pass},
    {"fail", Verdict::fail},
    {"impossible", Verdict::impossible},
    {"undecided", Verdict::undecided},
});

template <>
inline constexpr auto names<PartVerdict> = std::to_array<Named<PartVerdict>>({
    {"pass", PartVerdict::pass},
    {"fail", PartVerdict::fail},
    {"not-found", PartVerdict::not_found},
});

template <>
inline constexpr auto names<DefectKind> = std::to_array<Named<DefectKind>>({
    {"burr", DefectKind::burr},
    {"bridge", DefectKind::bridge},
    {"island", DefectKind::island},
    {"missing-hole", DefectKind::missing_hole},
    {"bite", DefectKind::bite},
    {"break", DefectKind::breakage},
    {"hole", DefectKind::hole},
});

template <>
inline constexpr auto names<Method> = std::to_array<Named<Method>>({
    {"auto", Method::automatic},
    {"edges", Method::edges},
    {"outline", Method::outline},
});

template <>
inline constexpr auto names<Polarity> = std::to_array<Named<Polarity>>({
    {"same", Polarity::same},
    {"any", Polarity::any},
});

template <>
inline constexpr auto names<Foreground> = std::to_array<Named<Foreground>>({
    {"auto", Foreground::automatic},
    {"dark", Foreground::dark},
    {"light", Foreground::light},
    {"alpha", Foreground::alpha},
});

template <>
inline constexpr auto names<PointsAs> = std::to_array<Named<PointsAs>>({
    {"ring", PointsAs::ring},
    {"chain", PointsAs::chain},
    {"points", PointsAs::points},
});

template <>
inline constexpr auto names<Unit> = std::to_array<Named<Unit>>({
    {"mm", Unit::mm},
    {"cm", Unit::cm},
    {"m", Unit::m},
    {"in", Unit::in},
});

template <typename Enum>
std::string_view name_of(Enum value) {
  return std::ranges::find(names<Enum>, value, &Named<Enum>::value)->name;
}

/// The value called `name`, or an OptionError that lists the choices for the option `field`.
template <typename Enum>
Enum value_named(std::string_view field, std::string_view name) {
  std::string choices;
  for (const Named<Enum>& entry : names<Enum>) {
    if (entry.name == name) {
      return entry.value;
    }
    choices += choices.empty() ? "" : ", ";
    choices += entry.name;
  }
  throw OptionError("`" + std::string(field) + "` is '" + std::string(name) + "'; give one of " +
                    choices);
}

}  // namespace contourmatch
