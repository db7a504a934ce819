# Cross-compiles for the Debian architecture ARCH, against the packages that `./run cross` unpacks.
set(CMAKE_TRY_COMPILE_PLATFORM_VARIABLES ARCH)
set(CMAKE_SYSTEM_NAME Linux)
if(ARCH STREQUAL armhf)
  set(CMAKE_SYSTEM_PROCESSOR arm)
  set(triplet arm-linux-gnueabihf)
  set(processor cortex-a7) # A Raspberry Pi 2's.
else()
  set(CMAKE_SYSTEM_PROCESSOR aarch64)
  set(triplet aarch64-linux-gnu)
  set(processor cortex-a72) # A Raspberry Pi 4's.
endif()
set(CMAKE_C_COMPILER ${triplet}-gcc)

get_filename_component(CMAKE_SYSROOT ${CMAKE_CURRENT_LIST_DIR}/../build/${ARCH}-root ABSOLUTE)
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(ENV{PKG_CONFIG_SYSROOT_DIR} ${CMAKE_SYSROOT})
set(ENV{PKG_CONFIG_PATH} ${CMAKE_SYSROOT}/usr/share/pkgconfig)
set(ENV{PKG_CONFIG_LIBDIR} ${CMAKE_SYSROOT}/usr/lib/${triplet}/pkgconfig)

set(CMAKE_CROSSCOMPILING_EMULATOR qemu-${CMAKE_SYSTEM_PROCESSOR} -cpu ${processor} -L ${CMAKE_SYSROOT})
