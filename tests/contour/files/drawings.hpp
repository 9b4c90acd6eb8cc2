#pragma once

#include <algorithm>

#include "contour/files/reading.hpp"

namespace contourmatch::testing {

/// Each word gets a line.
inline std::string dxf_of(const std::string& entities, const std::string& before = "") {
  std::string text = before + "0 SECTION 2 ENTITIES " + entities + " 0 ENDSEC 0 EOF ";
  text.erase(
      std::unique(text.begin(), text.end(), [](char a, char b) { return a == ' ' && b == ' '; }),
      text.end());
  std::ranges::replace(text, ' ', '\n');
  return text;
}

inline std::string svg_of(const std::string& body, const std::string& attributes = "") {
  return "<svg " + attributes + ">" + body + "</svg>";
}

}  // namespace contourmatch::testing
