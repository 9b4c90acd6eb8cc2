// Linked with Debian's static libtiff by bundle.py, to give a libtiff that needs no GPL libjbig.
#include <stdio.h>
#include <tiffio.h>

// With this defined, the linker leaves the archive's JBIG codec out.
int TIFFInitJBIG(TIFF* tiff, int scheme) {
  (void)scheme;
  TIFFErrorExtR(tiff, "TIFFInitJBIG", "JBIG compression is left out of this build");
  return 0;
}

// The archive was compiled for programs, so its code expects stderr to lie in its own file.
extern FILE* __real_stderr;
FILE* __wrap_stderr;

__attribute__((constructor)) static void copy_stderr(void) {
  __wrap_stderr = __real_stderr;
}
