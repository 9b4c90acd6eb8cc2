// Prints the turn that lays one file's shape on another's.
#include <contourmatch/files.hpp>
#include <contourmatch/match.hpp>
#include <cstdio>

int main(int argc, char** argv) {
  using namespace contourmatch;
  if (argc != 3) {
    return 2;
  }
  std::printf("%.1f\n", match(read_shape(argv[1]), read_shape(argv[2])).pose.angle_deg());
}
