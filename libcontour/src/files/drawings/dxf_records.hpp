// A DXF file, text or binary, as its records. It follows Autodesk's DXF Reference.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "contourmatch/point.hpp"

namespace contourmatch::detail {

struct DxfGroup {
  int code = 0;
  std::string_view text;
  double number = 0;
};

/// A group of code 0, and those after it.
struct DxfRecord {
  std::string_view type;
  std::vector<DxfGroup> groups;

  std::string_view text(int code, std::string_view otherwise = {}) const;
  double number(int code, double otherwise = 0) const;
  /// Of the codes `code` and `code + 10`.
  Point point(int code) const { return {number(code), number(code + 10)}; }
  bool has_flag(int bits) const;
  std::vector<double> numbers(int code) const;
};

inline constexpr std::string_view binary_dxf_signature = "AutoCAD Binary DXF";

bool looks_like_dxf(std::string_view text);

/// iconv's name for the code page that a DXF's header declares; empty for any other bytes.
std::string dxf_code_page(std::string_view bytes);

/// A name in UTF-8. Before R2007 it is in the code page, with escapes such as \U+00DF.
std::string dxf_name(std::string_view name, const std::string& code_page);

/// Up to the end mark, whose lack is an InputError. They point into `bytes`.
std::vector<DxfRecord> read_dxf_records(std::string_view bytes);

}  // namespace contourmatch::detail
