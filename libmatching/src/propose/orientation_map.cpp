#include "propose/orientation_map.hpp"

#include <algorithm>
#include <bit>

#include "support/fixed_size_targets.hpp"
#include "support/parallel.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "propose/orientation_map.cpp"
#include <hwy/foreach_target.h>  // Must precede highway.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace contourmatch::detail::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

/// Of the pixels at `own` and after it, as many as `words` has lanes.
template <typename Words>
HWY_INLINE void store_sectors(Words words, const std::uint8_t* own, std::ptrdiff_t stride,
                              int least_gradient, std::uint8_t* sectors) {
  const hn::Rebind<std::uint8_t, Words> bytes;
  const auto at = [&](std::ptrdiff_t offset)
                      HWY_ATTR { return hn::PromoteTo(words, hn::LoadU(bytes, own + offset)); };
  const auto number = [&](int value)
                          HWY_ATTR { return hn::Set(words, static_cast<std::int16_t>(value)); };
  const auto falling = at(stride + 1) - at(-stride - 1);
  const auto rising = at(-stride + 1) - at(stride - 1);
  const auto along_x = falling + rising + hn::ShiftLeft<1>(at(1) - at(-1));
  const auto along_y = falling - rising + hn::ShiftLeft<1>(at(stride) - at(-stride));
  const auto x = hn::Abs(along_x);
  const auto y = hn::Abs(along_y);
  const auto is_steeper = [&](int rise, int run) HWY_ATTR {
    return hn::IfThenElseZero(y * number(run) > x * number(rise), number(1));
  };
  auto sector = is_steeper(1, 5) + is_steeper(2, 3) + is_steeper(3, 2) + is_steeper(5, 1);
  sector = hn::IfThenElse(along_x < number(0), number(sector_count / 2) - sector, sector);
  sector = hn::IfThenElse(along_y < number(0), number(sector_count) - sector, sector);
  sector = hn::IfThenElse(hn::Max(x, y) < number(least_gradient), number(no_sector),
                          sector & number(sector_count - 1));
  hn::StoreU(hn::DemoteTo(bytes, sector), bytes, sectors);
}

void orient_row(const Raster& raster, int y, int least_gradient, std::uint8_t* sectors) {
  const auto run = [&](auto words) HWY_ATTR {
    const auto lanes = static_cast<int>(hn::Lanes(words));
    for (int next = 1; next < raster.width - 1; next += lanes) {
      const int x = std::min(next, raster.width - 1 - lanes);  // The last vector overlaps.
      store_sectors(words, raster.at(x, y), raster.stride, least_gradient, sectors + x);
    }
  };
  const hn::ScalableTag<std::int16_t> wide;
  if (raster.width - 2 >= static_cast<int>(hn::Lanes(wide))) {
    run(wide);
  } else {
    run(hn::CappedTag<std::int16_t, 1>());
  }
}

using Bytes = hn::ScalableTag<std::uint8_t>;
using ByteVector = hn::Vec<Bytes>;
constexpr auto byte_lanes = static_cast<std::ptrdiff_t>(hn::MaxLanes(Bytes()));
/// Four vectors share each table's load, and fit in any processor's registers.
constexpr std::ptrdiff_t block_vectors = 4;
constexpr std::ptrdiff_t block = block_vectors * byte_lanes;
using Sums = std::array<ByteVector, block_vectors>;

HWY_INLINE void add_responses(std::span<const TemplatePoint> points, const std::uint8_t* sectors,
                              Sums& sums) {
  for (const TemplatePoint& point : points) {
#if HWY_TARGET == HWY_SCALAR  // One lane holds no table.
    for (std::ptrdiff_t i = 0; i < block_vectors; ++i) {
      const std::uint8_t sector = sectors[point.offset + i];
      sums[i] += hn::Set(Bytes(), sector == no_sector ? 0 : point.responses[sector]);
    }
#else
    const ByteVector table = hn::LoadDup128(Bytes(), point.responses.data());
    for (std::ptrdiff_t i = 0; i < block_vectors; ++i) {
      sums[i] += hn::TableLookupBytesOr0(
          table, hn::LoadU(Bytes(), sectors + point.offset + i * byte_lanes));
    }
#endif
  }
}

HWY_INLINE auto reaches(ByteVector scores, ByteVector least) {
  return hn::Max(scores, least) == scores;
}

HWY_INLINE bool any_reaches(const Sums& sums, ByteVector least) {
  return !hn::AllFalse(
      Bytes(), reaches(hn::Max(hn::Max(sums[0], sums[1]), hn::Max(sums[2], sums[3])), least));
}

/// The scores of one turn, and the blocks in which one is high enough to be a peak.
struct ScoreSheet {
  std::vector<std::uint8_t> scores;
  std::vector<std::ptrdiff_t> live_blocks;
};

void score_turn(const Template& points, const std::uint8_t* sectors, int least_score,
                ScoreSheet& sheet) {
  const ByteVector least = hn::Set(Bytes(), static_cast<std::uint8_t>(least_score));
  const ByteVector least_by_half =
      hn::Set(Bytes(), static_cast<std::uint8_t>(least_share_by_half * least_score));
  std::uint8_t* const scores = sheet.scores.data();
  const std::ptrdiff_t size = std::ssize(sheet.scores);
  sheet.live_blocks.clear();
  for (std::ptrdiff_t start = 0; start < size; start += block) {
    const ByteVector zero = hn::Zero(Bytes());
    Sums sums{zero, zero, zero, zero};
    add_responses(std::span(points).first<template_size / 2>(), sectors + start, sums);
    Sums kept{zero, zero, zero, zero};
    if (any_reaches(sums, least_by_half)) {
      const Sums halves{sums[0], sums[1], sums[2], sums[3]};
      add_responses(std::span(points).last<template_size / 2>(), sectors + start, sums);
      for (std::ptrdiff_t i = 0; i < block_vectors; ++i) {
        kept[i] = hn::IfThenElseZero(reaches(halves[i], least_by_half), sums[i]);
      }
      if (any_reaches(kept, least)) {
        sheet.live_blocks.push_back(start);
      }
    }
    for (std::ptrdiff_t i = 0; i < block_vectors; ++i) {
      hn::StoreU(kept[i], Bytes(), scores + start + i * byte_lanes);
    }
  }
}

/// Which of the scores at `own` beat their 26 neighbours.
HWY_INLINE auto peaks_among(const std::uint8_t* before, const std::uint8_t* own,
                            const std::uint8_t* after, std::ptrdiff_t stride, ByteVector least) {
  const auto at = [](const std::uint8_t* scores) HWY_ATTR { return hn::LoadU(Bytes(), scores); };
  const auto row = [&](const std::uint8_t* scores) HWY_ATTR {
    return hn::Max(hn::Max(at(scores - 1), at(scores + 1)), at(scores));
  };
  const auto square = [&](const std::uint8_t* scores) HWY_ATTR {
    return hn::Max(hn::Max(row(scores - stride), row(scores + stride)), row(scores));
  };
  const ByteVector earlier = hn::Max(square(before), hn::Max(row(own - stride), at(own - 1)));
  const ByteVector later = hn::Max(square(after), hn::Max(row(own + stride), at(own + 1)));
  return hn::AndNot(reaches(earlier, at(own)), reaches(at(own), hn::Max(later, least)));
}

std::vector<ScorePeak> peaks_of(const OrientationMap& map, std::span<const Template> turns,
                                std::ptrdiff_t first, std::ptrdiff_t count, int least_score) {
  const ByteVector least = hn::Set(Bytes(), static_cast<std::uint8_t>(least_score));
  const auto whole_blocks = [](std::ptrdiff_t size) { return (size + block - 1) / block * block; };
  const std::ptrdiff_t halo = whole_blocks(map.stride() + 1);
  std::array<ScoreSheet, 3> sheets;  // Of the turn before, this one, and the next.
  sheets.fill({std::vector<std::uint8_t>(whole_blocks(count) + 2 * halo)});
  const std::uint8_t* sectors = map.first_pixel() + first - halo;
  score_turn(turns[0], sectors, least_score, sheets[1]);

  std::vector<ScorePeak> peaks;
  for (int turn = 0; turn < std::ssize(turns); ++turn) {
    if (turn + 1 < std::ssize(turns)) {
      score_turn(turns[turn + 1], sectors, least_score, sheets[2]);
    } else {
      std::ranges::fill(sheets[2].scores, 0);
    }
    for (const std::ptrdiff_t start : sheets[1].live_blocks) {
      const std::ptrdiff_t end = std::min(start + block, halo + count);
      for (std::ptrdiff_t at = std::max(start, halo); at < end; at += byte_lanes) {
        const std::uint8_t* own = &sheets[1].scores[at];
        if (hn::AllFalse(Bytes(), reaches(hn::LoadU(Bytes(), own), least))) {
          continue;
        }
        std::array<std::uint8_t, sizeof(std::uint64_t)> bits{};
        hn::StoreMaskBits(
            Bytes(),
            peaks_among(&sheets[0].scores[at], own, &sheets[2].scores[at], map.stride(), least),
            bits.data());
        for (auto lanes = std::bit_cast<std::uint64_t>(bits); lanes != 0; lanes &= lanes - 1) {
          if (const int lane = std::countr_zero(lanes); at + lane < end) {
            peaks.push_back({first + at + lane - halo, turn, own[lane]});
          }
        }
      }
    }
    std::rotate(sheets.begin(), sheets.begin() + 1, sheets.end());
  }
  return peaks;
}

}  // namespace contourmatch::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace contourmatch::detail {

HWY_EXPORT(orient_row);
HWY_EXPORT(peaks_of);

/// `find_peaks` scores whole blocks of vectors, and a row more than it was asked for at each end.
constexpr std::ptrdiff_t overrun = 512;

OrientationMap::OrientationMap(const Raster& raster, int least_gradient, int margin, int threads)
    : stride_(raster.width + margin),
      start_((margin + 3) * stride_ + overrun),
      sectors_(2 * start_ + raster.height * stride_, no_sector) {
  const int rows_per_task = 1 + (1 << 17) / raster.width;
  parallel_for(1 + raster.height / rows_per_task, threads, [&](std::size_t task) {
    const int top = 1 + static_cast<int>(task) * rows_per_task;
    for (int y = top; y < std::min(top + rows_per_task, raster.height - 1); ++y) {
      HWY_DYNAMIC_DISPATCH(orient_row)(raster, y, least_gradient, &sectors_[start_ + y * stride_]);
    }
  });
}

std::vector<ScorePeak> find_peaks(const OrientationMap& map, std::span<const Template> turns,
                                  std::ptrdiff_t first, std::ptrdiff_t count, int least_score) {
  return HWY_DYNAMIC_DISPATCH(peaks_of)(map, turns, first, count, least_score);
}

}  // namespace contourmatch::detail
#endif
