#include "cli/flags.hpp"

#include <fast_float/fast_float.h>

#include <fmt/format.h>

#include <cmath>
#include <limits>

namespace contourmatch::tools {
namespace {

std::optional<double> finite_number(std::string_view text) {
  while (text.starts_with(' ')) {
    text.remove_prefix(1);
  }
  if (text.starts_with('+') && !text.starts_with("+-")) {
    text.remove_prefix(1);
  }
  double number = 0;
  const auto [end, error] = fast_float::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(number)) {
    return std::nullopt;
  }
  return number;
}

int whole(const Argument& argument, double number) {
  if (number != std::floor(number) || std::abs(number) > std::numeric_limits<int>::max()) {
    argument.refuse(argument.form + " in whole numbers");
  }
  return static_cast<int>(number);
}

}  // namespace

std::vector<double> Argument::numbers(std::size_t least, std::size_t most) const {
  std::vector<double> numbers;
  bool all_read = true;
  for (std::size_t start = 0; all_read && start <= text.size();) {
    const std::size_t end = std::min(text.find(',', start), text.size());
    const std::optional<double> number = finite_number(text.substr(start, end - start));
    all_read = number.has_value();
    numbers.push_back(number.value_or(0));
    start = end + 1;
  }
  if (!all_read || numbers.size() < least || numbers.size() > most) {
    refuse(most == 1 ? "a number" : form + " in numbers");
  }
  return numbers;
}

void Argument::refuse(std::string_view wanted) const {
  throw OptionError(fmt::format("--{} is '{}'; give {}", flag, text, wanted));
}

void read_value(const Argument& /*argument*/, bool& field) {
  field = true;
}

void read_value(const Argument& argument, int& field) {
  field = whole(argument, argument.numbers(1, 1)[0]);
  if (field < 0) {
    argument.refuse("a number that is not negative");
  }
}

void read_value(const Argument& argument, std::size_t& field) {
  int count = 0;
  read_value(argument, count);
  field = static_cast<std::size_t>(count);
}

void read_value(const Argument& argument, double& field) {
  field = argument.numbers(1, 1)[0];
}

void read_value(const Argument& argument, Point& field) {
  const bool y_is_optional = argument.form.ends_with(']');
  const std::vector<double> numbers = argument.numbers(y_is_optional ? 1 : 2, 2);
  field = {numbers.front(), numbers.back()};
}

void read_value(const Argument& argument, Range& field) {
  const bool may_be_symmetric = argument.form.starts_with("D");
  const std::vector<double> numbers = argument.numbers(may_be_symmetric ? 1 : 2, 2);
  field = {numbers.size() == 1 ? -numbers[0] : numbers[0], numbers.back()};
}

void read_value(const Argument& argument, Guess& field) {
  const std::vector<double> numbers = argument.numbers(3, 3);
  field = {numbers[0], {numbers[1], numbers[2]}};
}

void read_value(const Argument& argument, cv::Rect& field) {
  const std::vector<double> numbers = argument.numbers(4, 4);
  field = {whole(argument, numbers[0]), whole(argument, numbers[1]), whole(argument, numbers[2]),
           whole(argument, numbers[3])};
}

void read_value(const Argument& argument, cv::Size& field) {
  constexpr double most = 1e6;
  std::string text = argument.text;
  std::ranges::replace_if(
      text, [](char c) { return c == 'x' || c == 'X'; }, ',');
  const std::vector<double> sides = Argument{argument.flag, argument.form, text}.numbers(2, 2);
  if (std::ranges::any_of(
          sides, [&](double side) { return side != std::floor(side) || std::abs(side) > most; })) {
    argument.refuse("two whole numbers, as in 9x6");
  }
  field = {static_cast<int>(sides[0]), static_cast<int>(sides[1])};
}

void read_value(const Argument& argument, PaperSize& field) {
  try {
    field = paper_size(argument.text);
  } catch (const OptionError&) {
    argument.refuse("a4, a3, letter, or millimetres as in 297x210");
  }
}

void read_value(const Argument& argument, Calibration& field) {
  field = read_calibration(argument.text);
  for (Warning& doubt : field.doubts) {
    doubt = doubt.about(argument.text);
  }
}

void read_value(const Argument& argument, std::string& field) {
  // The parser takes whatever follows a flag as its value, so a forgotten name shows up here.
  if (argument.text.empty() || argument.text.starts_with("--")) {
    argument.refuse("a file's name");
  }
  field = argument.text;
}

}  // namespace contourmatch::tools
