#include "files/outlines/names.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <utility>
#include <vector>

#include "files/outlines/text.hpp"

namespace contourmatch::detail {
namespace {

struct AxisWords {
  std::string_view x;
  std::string_view y;
  bool only_alone;  ///< Too common to count inside a longer name.
};

/// The first pair that is present counts.
constexpr std::array<AxisWords, 7> axis_words{{
    {"x", "y", false},
    {"lon long lng longitude", "lat latitude", false},
    {"easting eastings east", "northing northings north", false},
    {"col cols column", "row rows", true},

    {"e", "n", true},
    {"u", "v", true},
    {"c", "r", true},
}};

constexpr std::string_view length_units = "nm um mm cm m km in inch inches ft px pixel pixels";
constexpr std::string_view filler_words =
    "pos position coord coords coordinate coordinates point value axis image deg degrees";

/// The runs of letters, in lower case, also cut where camelCase begins a word.
std::vector<std::string> words_of(std::string_view name) {
  std::vector<std::string> words;
  char previous = ' ';
  for (const char c : name) {
    if (is_letter(c)) {
      if (!is_letter(previous) || (previous >= 'a' && c <= 'Z')) {
        words.emplace_back();
      }
      words.back() += lower_case({&c, 1});
    }
    previous = c;
  }
  return words;
}

/// The words that say what a column is: those before any brackets, less units and fillers.
std::vector<std::string> key_words(std::string_view name) {
  std::vector<std::string> words = words_of(name.substr(0, name.find_first_of("([")));
  std::erase_if(words, [](const std::string& word) {
    return is_one_of(word, length_units) || is_one_of(word, filler_words);
  });
  return words;
}

/// 2 if the name is one of `choices` alone, 1 if it has one among other words, and otherwise 0.
int claim(const std::vector<std::string>& words, std::string_view choices) {
  const auto chosen = [&](const std::string& word) { return is_one_of(word, choices); };
  if (std::none_of(words.begin(), words.end(), chosen)) {
    return 0;
  }
  return words.size() == 1 ? 2 : 1;
}

struct Claimant {
  std::size_t column = 0;
  int claim = 0;
  bool contested = false;
};

Claimant best_claimant(const std::vector<std::vector<std::string>>& names,
                       std::string_view choices) {
  Claimant best;
  for (std::size_t column = 0; column < names.size(); ++column) {
    const int strength = claim(names[column], choices);
    best.contested |= strength == best.claim;
    if (strength > best.claim) {
      best = {column, strength};
    }
  }
  return best;
}

std::string unit_of(std::string_view name) {
  const std::vector<std::string> words = words_of(name);
  return words.size() > 1 && is_one_of(words.back(), length_units) ? words.back() : "";
}

/// Whether two names differ in one letter, which is x in the first and y in the second.
bool are_twins(std::string_view x, std::string_view y) {
  const auto [in_x, in_y] = std::mismatch(x.begin(), x.end(), y.begin(), y.end());
  return x.size() == y.size() && in_x != x.end() && (*in_x == 'x' || *in_x == 'X') &&
         *in_y == *in_x + 1 && std::equal(in_x + 1, x.end(), in_y + 1);
}

/// Such as "px" and "py", or "xval" and "yval". They stand side by side, in either order.
std::optional<Axes> find_twins(std::span<const std::string_view> names) {
  std::optional<Axes> axes;
  for (std::size_t i = 1; i < names.size(); ++i) {
    if (are_twins(names[i - 1], names[i])) {
      axes = Axes{i - 1, i, true, axes.has_value()};
    } else if (are_twins(names[i], names[i - 1])) {
      axes = Axes{i, i - 1, true, axes.has_value()};
    }
  }
  return axes;
}

/// napari numbers the axes as NumPy does, with rows first.
std::optional<Axes> find_numbered_axes(std::span<const std::string_view> names) {
  const auto column = [&](std::string_view name) {
    return static_cast<std::size_t>(std::find(names.begin(), names.end(), name) - names.begin());
  };
  const Axes axes{column("axis-1"), column("axis-0"), true, column("axis-2") < names.size()};
  return std::max(axes.x, axes.y) < names.size() ? std::optional(axes) : std::nullopt;
}

}  // namespace

std::optional<Axes> find_axes(std::span<const std::string_view> names) {
  std::vector<std::vector<std::string>> words(names.size());
  std::transform(names.begin(), names.end(), words.begin(), key_words);
  for (const AxisWords& pair : axis_words) {
    const Claimant x = best_claimant(words, pair.x);
    const Claimant y = best_claimant(words, pair.y);
    const int weaker = std::min(x.claim, y.claim);
    if (weaker > (pair.only_alone ? 1 : 0) && x.column != y.column) {
      const bool plain = weaker == 2 || are_twins(names[x.column], names[y.column]);
      return Axes{x.column, y.column, plain, x.contested || y.contested};
    }
  }
  const std::optional<Axes> twins = find_twins(names);
  return twins ? twins : find_numbered_axes(names);
}

void check_axes(std::span<const std::string_view> names, const Axes& axes, std::size_t line) {
  if (axes.contested) {
    fail_at(line, "more than one pair of names may be the coordinates; call only one pair x and y");
  }
  const std::string x_unit = unit_of(names[axes.x]);
  const std::string y_unit = unit_of(names[axes.y]);
  if (!x_unit.empty() && !y_unit.empty() && x_unit != y_unit) {
    fail_at(line, excerpt(names[axes.x]) + " and " + excerpt(names[axes.y]) +
                      " are in different units; convert one to the other");
  }
}

Role role_of(std::string_view name) {
  std::vector<std::string> words = key_words(name);
  if (words.empty()) {
    const bool foreign = !std::all_of(name.begin(), name.end(), is_ascii);
    return !words_of(name).empty() ? Role::filler : foreign ? Role::other : Role::index;
  }
  // "contour_id" and "part no" are what their first word is.
  constexpr std::string_view counting = "id index idx ind no nr num number";
  const bool counts_something = words.size() == 2 && is_one_of(words.back(), counting);
  if (counts_something) {
    words.pop_back();
  }
  constexpr std::array<std::pair<std::string_view, Role>, 6> roles{{
      {"x y lon lng longitude lat latitude easting northing", Role::axis},
      {"theta phi angle azimuth rho radius", Role::polar},
      {"index idx ind no nr num number i n vertex unnamed order", Role::index},
      {"id fid", Role::id},
      {"contour ring part polygon poly shape shapeid path object blob loop hole track trajectory "
       "stroke",
       Role::contour},
      {"label name class group layer curve line region feature piece l z slice frame", Role::label},
  }};
  for (const auto& [choices, role] : roles) {
    if (claim(words, choices) == 2) {
      return role;
    }
  }
  return counts_something ? Role::label : Role::other;
}

}  // namespace contourmatch::detail
