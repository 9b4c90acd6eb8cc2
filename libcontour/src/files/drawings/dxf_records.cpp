#include "files/drawings/dxf_records.hpp"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cstdint>

#include "contourmatch/error.hpp"
#include "files/outlines/text.hpp"
#include "files/source.hpp"

namespace contourmatch::detail {
namespace {

enum class GroupType { text, real, int8, int16, int32, int64, chunk };

GroupType type_of_group(int code) {
  using enum GroupType;
  // Each type holds from its code up to the next.
  static constexpr auto ranges = std::to_array<std::pair<int, GroupType>>(
      {{10, real},   {60, int16},   {90, int32},  {100, text},  {110, real},   {160, int64},
       {170, int16}, {210, real},   {270, int16}, {290, int8},  {300, text},   {310, chunk},
       {320, text},  {370, int16},  {390, text},  {400, int16}, {410, text},   {420, int32},
       {430, text},  {440, int32},  {460, real},  {470, text},  {1004, chunk}, {1005, text},
       {1010, real}, {1060, int16}, {1071, int32}});
  const auto* const after =
      std::ranges::upper_bound(ranges, code, {}, &std::pair<int, GroupType>::first);
  return after == ranges.begin() ? text : after[-1].second;
}

class GroupReader {
 public:
  explicit GroupReader(std::string_view bytes)
      : rest_(bytes), is_binary_(bytes.starts_with(binary_dxf_signature)) {
    if (is_binary_) {
      take(binary_dxf_signature.size() + 4);
      has_wide_codes_ = rest_.size() > 1 && rest_[1] == '\0';  // From R13 on.
    }
  }

  DxfGroup next() { return is_binary_ ? next_binary() : next_text(); }

 private:
  std::string_view take(std::size_t count) {
    if (count > rest_.size()) {
      fail_cut_off();
    }
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return taken;
  }

  std::string_view take_until(char end) {
    const std::string_view taken =
        take(std::min(rest_.find(end), std::max<std::size_t>(rest_.size(), 1)));
    rest_.remove_prefix(rest_.empty() ? 0 : 1);
    return taken;
  }

  std::uint64_t take_whole(std::size_t size) {
    std::uint64_t value = 0;
    const std::string_view bytes = take(size);
    for (std::size_t i = size; i-- > 0;) {
      value = value << 8U | static_cast<unsigned char>(bytes[i]);
    }
    return value;
  }

  DxfGroup next_binary() {
    auto code = take_whole(has_wide_codes_ ? 2 : 1);
    code = !has_wide_codes_ && code == UINT8_MAX ? take_whole(2) : code;
    DxfGroup group{static_cast<int>(code)};
    switch (type_of_group(group.code)) {
      case GroupType::text:
        group.text = take_until('\0');
        break;
      case GroupType::real:
        group.number = std::bit_cast<double>(take_whole(8));
        break;
      case GroupType::int8:
        take(1);
        break;
      case GroupType::int16:
        group.number = static_cast<std::int16_t>(take_whole(2));
        break;
      case GroupType::int32:
        group.number = static_cast<std::int32_t>(take_whole(4));
        break;
      case GroupType::int64:
        take(8);
        break;
      case GroupType::chunk:
        take(take_whole(1));
        break;
    }
    return group;
  }

  DxfGroup next_text() {
    constexpr double highest_code = 1071;
    const std::string_view first = trim(take_until('\n'));
    const std::string_view value = trim(take_until('\n'));
    line_ += 2;
    const double code = parse_number(first).value_or(NAN);
    if (!(std::abs(code) <= highest_code)) {
      fail_at(line_ - 1, excerpt(first) + " is no DXF group code; export the drawing again");
    }
    DxfGroup group{static_cast<int>(code), value};
    if (const GroupType type = type_of_group(group.code);
        type == GroupType::real || type == GroupType::int16 || type == GroupType::int32) {
      const std::optional<double> number = parse_number(value);
      if (!number && group.code < 90) {  // The others hold no geometry that must be there.
        fail_at(line_, excerpt(value) + " is not a number; export the drawing again");
      }
      group.number = number.value_or(0);
    }
    return group;
  }

  std::string_view rest_;
  bool is_binary_;
  bool has_wide_codes_ = false;
  std::size_t line_ = 0;
};

}  // namespace

std::string_view DxfRecord::text(int code, std::string_view otherwise) const {
  const auto found = std::ranges::find(groups, code, &DxfGroup::code);
  return found == groups.end() ? otherwise : found->text;
}

double DxfRecord::number(int code, double otherwise) const {
  const auto found = std::ranges::find(groups, code, &DxfGroup::code);
  return found == groups.end() ? otherwise : found->number;
}

bool DxfRecord::has_flag(int bits) const {
  const double flags = number(70);
  return flags > 0 && flags <= UINT16_MAX && (static_cast<int>(flags) & bits) != 0;
}

std::vector<double> DxfRecord::numbers(int code) const {
  std::vector<double> values;
  for (const DxfGroup& group : groups) {
    if (group.code == code) {
      values.push_back(group.number);
    }
  }
  return values;
}

bool looks_like_dxf(std::string_view text) {
  const auto take_line = [&] {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    return trim(line);
  };
  std::string_view code = take_line();
  for (; code == "999"; code = take_line()) {
    take_line();
  }
  return code == "0" && take_line() == "SECTION";
}

std::string dxf_code_page(std::string_view bytes) {
  constexpr std::size_t header_start = 4096;  // It is among the header's first variables.
  constexpr std::size_t group_size = 40;
  const std::size_t place = bytes.substr(0, header_start).find("$DWGCODEPAGE");
  const std::string group =
      place == std::string_view::npos ? "" : lower_case(bytes.substr(place, group_size));
  for (const std::string_view prefix : {"ansi_", "dos"}) {
    if (const std::size_t start = group.find(prefix); start != std::string::npos) {
      const auto digits = group.begin() + static_cast<std::ptrdiff_t>(start + prefix.size());
      return std::string("CP").append(digits, std::find_if_not(digits, group.end(), is_digit));
    }
  }
  return {};
}

std::string dxf_name(std::string_view name, const std::string& code_page) {
  constexpr std::size_t escape_size = 7;
  std::string text = std::ranges::all_of(name, is_ascii)
                         ? std::string(name)
                         : decode_text(std::string(name), code_page);
  for (std::size_t start = 0; (start = text.find("\\U+", start)) != std::string::npos; ++start) {
    std::uint16_t code = 0;
    const char* const end = text.data() + std::min(start + escape_size, text.size());
    const bool is_whole = start + escape_size <= text.size() &&
                          std::from_chars(text.data() + start + 3, end, code, 16).ptr == end;
    if (const bool is_surrogate = code >> 11U == 0x1B; is_whole && !is_surrogate) {
      text.replace(
          start, escape_size,
          decode_text({'\xFE', '\xFF', static_cast<char>(code >> 8U), static_cast<char>(code)}));
    }
  }
  return text;
}

std::vector<DxfRecord> read_dxf_records(std::string_view bytes) {
  GroupReader reader(bytes);
  std::vector<DxfRecord> records(1);
  for (DxfGroup group = reader.next(); group.code != 0 || group.text != "EOF";
       group = reader.next()) {
    if (group.code == 0) {
      records.push_back({group.text});
    } else {
      records.back().groups.push_back(group);
    }
  }
  return records;
}

}  // namespace contourmatch::detail
