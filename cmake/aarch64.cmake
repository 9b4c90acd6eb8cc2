# Cross-compiles for 64-bit ARM against the libraries in -DCMAKE_SYSROOT, and runs tests under qemu.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(CMAKE_CXX_COMPILER aarch64-linux-gnu-g++)
set(CMAKE_LIBRARY_ARCHITECTURE aarch64-linux-gnu)
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
foreach(kind LIBRARY INCLUDE PACKAGE)
  set(CMAKE_FIND_ROOT_PATH_MODE_${kind} ONLY)
endforeach()

# The cross compiler has a C library of its own, which it prefers. The sysroot's is newer, and the
# headers of the two do not mix, so all but the compiler's intrinsics come from the sysroot.
execute_process(COMMAND ${CMAKE_CXX_COMPILER} -dumpversion OUTPUT_VARIABLE gcc_version
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=include OUTPUT_VARIABLE intrinsics
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
set(headers ${CMAKE_SYSROOT}/usr/include)
string(JOIN " -isystem " CMAKE_CXX_FLAGS_INIT -nostdinc
       ${headers}/c++/${gcc_version} ${headers}/aarch64-linux-gnu/c++/${gcc_version}
       ${headers}/c++/${gcc_version}/backward ${intrinsics} ${headers}/aarch64-linux-gnu ${headers})
# ccache may make these paths relative while CMake probes the compiler. CMake would then not know
# them for the compiler's own, and would put the C headers before the C++ ones.
set(ENV{CCACHE_DISABLE} 1)

# Debian's install scripts would link BLAS and LAPACK into place, and a sysroot runs none.
set(libraries ${CMAKE_SYSROOT}/usr/lib/aarch64-linux-gnu)
set(library_path ${libraries}:${libraries}/blas:${libraries}/lapack:${CMAKE_SYSROOT}/lib/aarch64-linux-gnu)
set(CMAKE_EXE_LINKER_FLAGS_INIT "-B${libraries} -Wl,-rpath-link,${library_path}")
# The Cortex-A72 of a Raspberry Pi 4 has NEON, and no SVE.
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-aarch64 -cpu cortex-a72 -L ${CMAKE_SYSROOT} -E LD_LIBRARY_PATH=${library_path})
