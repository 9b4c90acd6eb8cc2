#pragma once

#include "contourmatch/files.hpp"
#include "support/names.hpp"

namespace contourmatch::detail {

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

}  // namespace contourmatch::detail
