// Flags that write their value into a field. Whether the value is in range is for the libraries to
// say; here it only has to be of the right form.
#pragma once

#include <optional>
#include <string>
#include <type_traits>
#include <vector>

#include "cli/subcommand.hpp"
#include "contourmatch/names.hpp"

namespace contourmatch::tools {

/// One value of a flag, as it was typed.
struct Argument {
  const std::string& flag;
  const std::string& form;
  const std::string& text;

  /// From `least` to `most` finite numbers, between commas.
  std::vector<double> numbers(std::size_t least, std::size_t most) const;
  [[noreturn]] void refuse(std::string_view wanted) const;
};

void read_value(const Argument& argument, bool& field);
void read_value(const Argument& argument, int& field);
void read_value(const Argument& argument, std::size_t& field);
void read_value(const Argument& argument, double& field);
void read_value(const Argument& argument, Point& field);
void read_value(const Argument& argument, Range& field);
void read_value(const Argument& argument, Guess& field);
void read_value(const Argument& argument, cv::Rect& field);
void read_value(const Argument& argument, cv::Size& field);
void read_value(const Argument& argument, PaperSize& field);
/// From the file of that name.
void read_value(const Argument& argument, Calibration& field);
void read_value(const Argument& argument, std::string& field);

template <typename Enum>
requires std::is_enum_v<Enum>
void read_value(const Argument& argument, Enum& field) {
  const auto entry = std::ranges::find(names<Enum>, argument.text, &Named<Enum>::name);
  if (entry == names<Enum>.end()) {
    argument.refuse("one of " + argument.form);
  }
  field = entry->value;
}

template <typename Value>
void read_value(const Argument& argument, std::optional<Value>& field) {
  read_value(argument, field.emplace());
}

/// A flag that is repeated adds a value each time.
template <typename Value>
void read_value(const Argument& argument, std::vector<Value>& field) {
  read_value(argument, field.emplace_back());
}

/// A flag whose field is a list may be given more than once.
template <typename Field>
inline constexpr bool is_list = false;
template <typename Value>
inline constexpr bool is_list<std::vector<Value>> = true;

/// `field` must outlive the flag.
template <typename Field>
Flag flag(const std::string& name, const std::string& form, Field& field, const std::string& help) {
  return {name,
          form,
          help,
          [name, form, &field](const std::string& text) {
            read_value(Argument{name, form, text}, field);
          },
          0,
          is_list<Field>};
}

inline Flag flag(const std::string& name, bool& field, const std::string& help) {
  return flag(name, "", field, help);
}

}  // namespace contourmatch::tools
