#include "contourmatch/warning.hpp"

#include "catch.hpp"

namespace contourmatch::test {
namespace {

TEST_CASE("A warning spells its options as keywords or as flags") {
  const Warning warning("specks", "lower `min_area`, or add `all_parts`; see read_me");
  CHECK(warning.code() == "specks");
  CHECK(warning.text() == "lower `min_area`, or add `all_parts`; see read_me");
  CHECK(warning.text(Spelling::flags) == "lower --min-area, or add --all-parts; see read_me");
}

TEST_CASE("A warning's values and subject are never taken for options") {
  const Warning warning("odd-name", "{} and {} need `flip_y`", {"`a_b`.png", "{}"});
  CHECK(warning.text(Spelling::flags) == "`a_b`.png and {} need --flip-y");
  const Warning named = warning.about("`c_d`");
  CHECK(named.code() == "odd-name");
  CHECK(named.text(Spelling::flags) == "`c_d`: `a_b`.png and {} need --flip-y");
  CHECK(named != warning);
  CHECK(texts_of({warning, named}) == std::vector{warning.text(), "`c_d`: " + warning.text()});
  CHECK(Warning("no-value", "{} is empty").text() == "{} is empty");
}

}  // namespace
}  // namespace contourmatch::test
