#pragma once

#include <string>
#include <utility>

#include "files/contents.hpp"
#include "files/writers.hpp"

namespace contourmatch::testing {

inline Contents read_bytes(std::string bytes, const OutlineOptions& options = {}) {
  return detail::read_contents(detail::Source::from_bytes(std::move(bytes)), options);
}

/// The outline as WKT, "picture", or the message of the InputError.
inline std::string outcome(std::string bytes, const OutlineOptions& options = {}) {
  try {
    const Contents contents = read_bytes(std::move(bytes), options);
    return contents.picture.empty() ? detail::to_wkt(contents.outline) : "picture";
  } catch (const InputError& error) {
    return std::string("error: ") + error.what();
  }
}

/// A file's content, and all or a part of its outcome.
struct Case {
  std::string content;
  std::string expected;
};

}  // namespace contourmatch::testing
