// Include before Highway. The kernels keep vectors in structs, which needs their size at compile
// time, so processors whose vectors are scalable use their fixed-size instructions.
#pragma once

#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
