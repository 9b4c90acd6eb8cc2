#pragma once

#include "contourmatch/find.hpp"
#include "contourmatch/match.hpp"
#include "support/names.hpp"

namespace contourmatch::detail {

template <>
inline constexpr auto names<Motion> = std::to_array<Named<Motion>>({
    {"rigid", Motion::rigid},
    {"similarity", Motion::similarity},
    {"translation", Motion::translation},
    {"line", Motion::line},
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

}  // namespace contourmatch::detail
