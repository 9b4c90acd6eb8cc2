// The words for the libraries' enumerations, which the command and the Python package share.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <string>
#include <string_view>

#include "contourmatch/distance.hpp"

namespace contourmatch::detail {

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

}  // namespace contourmatch::detail
