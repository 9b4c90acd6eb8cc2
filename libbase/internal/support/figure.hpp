#pragma once

#include <locale>
#include <sstream>
#include <string>

namespace contourmatch::detail {

/// A number as a message gives it, in any locale.
inline std::string figure(double value, int digits = 3) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text.precision(digits);
  text << value;
  return text.str();
}

}  // namespace contourmatch::detail
