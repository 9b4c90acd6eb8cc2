#include "certify/lattice_sums.hpp"

#include <cstring>

#include "support/fixed_size_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "certify/lattice_sums.cpp"
#include <hwy/foreach_target.h>  // Must precede highway.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace contourmatch::detail::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

float sum_batch(const MassBatch& batch, const LatticeView& lattice, BatchCells& cells) {
  constexpr std::size_t count = MassBatch::size;
  const hn::CappedTag<float, count> floats;
  const hn::RebindToSigned<decltype(floats)> integers;
  const std::size_t lanes = hn::Lanes(floats);
  const auto number = [&](float value) HWY_ATTR { return hn::Set(floats, value); };
  const auto zero = hn::Zero(floats);

  // Each pass is done for the whole batch, so that its stores have landed before the next loads.
  // NOLINTBEGIN(*-member-init,*-avoid-c-arrays)
  HWY_ALIGN float across[count];
  HWY_ALIGN float down[count];
  HWY_ALIGN float correction[count];
  HWY_ALIGN float corners[4 * count];
  // NOLINTEND(*-member-init,*-avoid-c-arrays)
  for (std::size_t i = 0; i < count; i += lanes) {
    const auto placed = [&](const std::array<float, 3>& row) HWY_ATTR {
      return hn::MulAdd(number(row[0]), hn::LoadU(floats, &batch.x[i]),
                        hn::MulAdd(number(row[1]), hn::LoadU(floats, &batch.y[i]), number(row[2])));
    };
    const auto x = placed(lattice.to_x);
    const auto y = placed(lattice.to_y);
    // The lattice's rectangle holds the outline. So for a point outside it, the way to the outline
    // makes an obtuse angle at the rectangle's nearest point, and the two squares add.
    const auto inside_x = hn::Clamp(x, zero, number(static_cast<float>(lattice.columns - 2)));
    const auto inside_y = hn::Clamp(y, zero, number(static_cast<float>(lattice.rows - 2)));
    const auto column = hn::Floor(inside_x);
    const auto row = hn::Floor(inside_y);
    const auto first = hn::MulAdd(row, number(static_cast<float>(lattice.columns)), column);
    hn::StoreU(hn::ConvertTo(integers, first), integers, &cells[i]);
    const auto u = inside_x - column;
    const auto v = inside_y - row;
    const auto variance = hn::NegMulAdd(u, u, hn::NegMulAdd(v, v, u + v));
    const auto out_x = x - inside_x;
    const auto out_y = y - inside_y;
    hn::Store(u, floats, &across[i]);
    hn::Store(v, floats, &down[i]);
    hn::Store(hn::MulAdd(out_x, out_x, hn::MulSub(out_y, out_y, variance)), floats, &correction[i]);
  }
  for (std::size_t i = 0; i < count; ++i) {
    std::memcpy(&corners[4 * i], lattice.pairs + cells[i], 2 * sizeof(NodePair));
  }
  auto sum = zero;
  for (std::size_t i = 0; i < count; i += lanes) {
    auto upper_left = zero;
    auto lower_left = zero;
    auto upper_right = zero;
    auto lower_right = zero;
    hn::LoadInterleaved4(floats, &corners[4 * i], upper_left, lower_left, upper_right, lower_right);
    const auto u = hn::Load(floats, &across[i]);
    const auto upper = hn::MulAdd(u, upper_right - upper_left, upper_left);
    const auto lower = hn::MulAdd(u, lower_right - lower_left, lower_left);
    const auto squared = hn::MulAdd(hn::Load(floats, &down[i]), lower - upper, upper) +
                         hn::Load(floats, &correction[i]);
    // Unlike Max, this keeps a NaN on every processor.
    sum = hn::MulAdd(hn::LoadU(floats, &batch.weights[i]),
                     hn::IfThenZeroElse(squared < zero, squared), sum);
  }
  return hn::GetLane(hn::SumOfLanes(floats, sum));
}

}  // namespace contourmatch::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace contourmatch::detail {

HWY_EXPORT(sum_batch);

float weighted_squares(const MassBatch& batch, const LatticeView& lattice, BatchCells& cells) {
  return HWY_DYNAMIC_DISPATCH(sum_batch)(batch, lattice, cells);
}

}  // namespace contourmatch::detail
#endif
