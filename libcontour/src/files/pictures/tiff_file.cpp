#include "files/pictures/tiff_file.hpp"

#include <cstdio>
#include <new>
#include <string_view>

#include "files/pictures/pixels.hpp"

namespace contourmatch::detail {

TiffFile::TiffFile(Source& source) : source_(source) {
  const std::unique_ptr<TIFFOpenOptions, void (*)(TIFFOpenOptions*)> options(TIFFOpenOptionsAlloc(),
                                                                             TIFFOpenOptionsFree);
  if (!options) {
    throw std::bad_alloc();
  }
  TIFFOpenOptionsSetErrorHandlerExtR(options.get(), on_message, this);
  TIFFOpenOptionsSetWarningHandlerExtR(options.get(), on_message, this);
  const auto no_write = [](thandle_t, void*, tmsize_t) -> tmsize_t { return -1; };
  const auto no_close = [](thandle_t) { return 0; };
  const auto size = [](thandle_t self) -> toff_t {
    return static_cast<TiffFile*>(self)->source_.size();
  };
  tiff_.reset(TIFFClientOpenExt("TIFF", "rm", this, read_bytes, no_write, seek, no_close, size,
                                nullptr, nullptr, options.get()));
  check(tiff_ != nullptr);
  while ((field<std::uint32_t>(TIFFTAG_SUBFILETYPE) & FILETYPE_REDUCEDIMAGE) != 0) {
    if (TIFFReadDirectory(get()) == 0) {
      fail_damaged("TIFF", "only its thumbnail can be read, as in a camera's raw file");
    }
  }
  check_complete();
}

std::optional<int> TiffFile::alpha_band(int colour_bands) const {
  const int bands = field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL, 1);
  std::uint16_t count = 0;
  const std::uint16_t* kinds = nullptr;
  TIFFGetField(get(), TIFFTAG_EXTRASAMPLES, &count, &kinds);
  // OpenCV writes alpha without declaring it.
  if ((lacks_extra_samples_ || count == 0) && bands == colour_bands + 1) {
    return colour_bands;
  }
  for (int i = 0; i < count; ++i) {
    if (kinds[i] != EXTRASAMPLE_UNSPECIFIED && bands - count + i >= colour_bands) {
      return bands - count + i;
    }
  }
  return std::nullopt;
}

bool TiffFile::skip_to_next_page() const {
  while (TIFFReadDirectory(get()) != 0) {
    if ((field<std::uint32_t>(TIFFTAG_SUBFILETYPE) & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)) ==
        0) {
      return true;
    }
  }
  return false;
}

void TiffFile::check(bool succeeded) const {
  if (ran_out_) {
    fail_cut_off();
  }
  if (!succeeded || lost_data_) {
    fail_damaged("TIFF", message_.front() == '\0' ? "damaged data" : message_.data());
  }
}

void TiffFile::check_complete() const {
  const std::uint32_t count =
      TIFFIsTiled(get()) ? TIFFNumberOfTiles(get()) : TIFFNumberOfStrips(get());
  for (std::uint32_t i = 0; i < count; ++i) {
    const std::uint64_t offset = TIFFGetStrileOffset(get(), i);
    if (offset > source_.size() || TIFFGetStrileByteCount(get(), i) > source_.size() - offset) {
      fail_cut_off();
    }
  }
}

int TiffFile::on_message(TIFF* /*tiff*/, void* self, const char* /*module*/, const char* format,
                         std::va_list arguments) {
  auto& file = *static_cast<TiffFile*>(self);
  std::vsnprintf(file.message_.data(), file.message_.size(), format, arguments);
  // The fax and JPEG codecs report damage, make up the pixels and then claim success.
  const std::string_view message = file.message_.data();
  for (const char* sign : {"Premature", "Corrupt JPEG data: p", "Corrupt JPEG data: bad",
                           "Bad code word", "Line length mismatch"}) {
    file.lost_data_ |= message.starts_with(sign);
  }
  file.lacks_extra_samples_ |= message.find("ExtraSamples doesn't match") != std::string_view::npos;
  return 1;
}

tmsize_t TiffFile::read_bytes(thandle_t self, void* buffer, tmsize_t count) {
  auto& file = *static_cast<TiffFile*>(self);
  const auto done = static_cast<tmsize_t>(std::fread(buffer, 1, count, file.source_.file()));
  file.ran_out_ |= done < count;
  return done;
}

toff_t TiffFile::seek(thandle_t self, toff_t offset, int origin) {
  auto& file = *static_cast<TiffFile*>(self);
  file.ran_out_ |= origin == SEEK_SET && offset > file.source_.size();
  const bool moved = fseeko(file.source_.file(), static_cast<off_t>(offset), origin) == 0;
  return static_cast<toff_t>(moved ? ftello(file.source_.file()) : -1);
}

}  // namespace contourmatch::detail
