#include "files/pictures/decoders.hpp"

namespace contourmatch::detail {

Decoder find_decoder(std::string_view head) {
  if (head.starts_with("\x89PNG")) {
    return decode_png;
  }
  if (head.starts_with("\xFF\xD8\xFF")) {
    return decode_jpeg;
  }
  return nullptr;
}

}  // namespace contourmatch::detail
