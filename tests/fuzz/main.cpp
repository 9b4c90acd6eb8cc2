// Each program is this file with another FUZZED_PARSER.
#include "targets.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    contourmatch::detail::FUZZED_PARSER(std::string(data, data + size));
  } catch (const contourmatch::InputError&) {
    // A refusal is a right answer.
  }
  return 0;
}
