pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
pkg_check_modules(SNDFILE REQUIRED IMPORTED_TARGET sndfile)
pkg_check_modules(JACK REQUIRED IMPORTED_TARGET jack)

# Under an emulator, the tests start the program through a script that takes its name.
if(CMAKE_CROSSCOMPILING_EMULATOR)
  set_target_properties(smuck PROPERTIES OUTPUT_NAME smuck-${CMAKE_SYSTEM_PROCESSOR})
  list(JOIN CMAKE_CROSSCOMPILING_EMULATOR "' '" emulator)
  file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/smuck
       CONTENT "#!/bin/sh\nexec '${emulator}' '$<TARGET_FILE:smuck>' \"$@\"\n"
       FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
endif()

file(GLOB harness CONFIGURE_DEPENDS harness/*.c)
add_library(smuck_harness STATIC ${harness})
target_include_directories(smuck_harness PUBLIC .)
target_compile_definitions(smuck_harness PUBLIC
  SMUCK_PROGRAM="${PROJECT_BINARY_DIR}/smuck"
  SMUCK_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  SMUCK_BINARY_DIR="${PROJECT_BINARY_DIR}")
# `./run test` unpacks the sound servers here. A JACK client needs the library of its server.
set(servers ${PROJECT_SOURCE_DIR}/build/servers)
set(CMAKE_BUILD_RPATH ${servers}/usr/lib/${CMAKE_LIBRARY_ARCHITECTURE})
target_compile_definitions(smuck_harness PRIVATE
  SMUCK_SERVERS="${servers}" SMUCK_ARCHITECTURE="${CMAKE_LIBRARY_ARCHITECTURE}")
target_link_libraries(smuck_harness PUBLIC
  smuck_daemon smuck_formats smuck_formats_private smuck_libscore_private smuck_player_private
  PkgConfig::CMOCKA PkgConfig::SNDFILE PkgConfig::SMUCK_FORMATS PkgConfig::SMUCK_JSON)
target_link_libraries(smuck_harness PRIVATE PkgConfig::JACK)
add_dependencies(smuck_harness smuck)

# Each module in the corpus is built as modules/NAME.so, under the project's own warnings.
file(GLOB modules CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/corpus/modules/*.c)
foreach(source IN LISTS modules)
  get_filename_component(name ${source} NAME_WE)
  add_library(module_${name} MODULE ${source})
  target_include_directories(module_${name} PRIVATE ${PROJECT_SOURCE_DIR}/instruments/include)
  target_link_libraries(module_${name} PRIVATE m)
  set_target_properties(module_${name} PROPERTIES
                        PREFIX "" OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY modules)
  add_dependencies(smuck_harness module_${name})
endforeach()

# Each FOLDER/NAME_test.c is a program and the test FOLDER/NAME. The tests in live/ play in real
# time, so each has the machine to itself.
file(GLOB tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.c)
foreach(source IN LISTS tests)
  string(REGEX REPLACE "_test\\.c$" "" name ${source})
  string(REPLACE "/" "_" target "test_${name}")
  add_executable(${target} ${source})
  target_link_libraries(${target} PRIVATE smuck_harness)
  add_test(NAME ${name} COMMAND ${target} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES TIMEOUT 300 ENVIRONMENT
    LSAN_OPTIONS=print_suppressions=0:suppressions=${CMAKE_CURRENT_SOURCE_DIR}/leaks.supp)
  if(name MATCHES "^live/")
    set_tests_properties(${name} PROPERTIES RUN_SERIAL ON)
  endif()
endforeach()

foreach(function malloc calloc realloc aligned_alloc strdup free pthread_mutex_lock)
  target_link_options(test_player_threads PRIVATE LINKER:--wrap=${function})
endforeach()

add_dependencies(test_released_promises smuck_shared)
add_dependencies(test_cli_install smuck_shared smuck_man smuck_bash smuck_zsh smuck_fish)
target_compile_definitions(test_cli_install PRIVATE
  SMUCK_CMAKE="${CMAKE_COMMAND}" SMUCK_CC="${CMAKE_C_COMPILER}" SMUCK_SANITIZE="${SMUCK_SANITIZE}"
  SMUCK_LIBDIR="${CMAKE_INSTALL_LIBDIR}")

# Checks that folders of scores keep their notes through every format.
add_executable(roundtrip roundtrip/main.c)
target_link_libraries(roundtrip PRIVATE smuck_harness)
add_test(NAME roundtrip/corpus COMMAND roundtrip ${PROJECT_SOURCE_DIR}/corpus)

# Each bench/NAME.c is a program that `./run bench` runs.
file(GLOB benchmarks CONFIGURE_DEPENDS bench/*.c)
foreach(source IN LISTS benchmarks)
  get_filename_component(name ${source} NAME_WE)
  add_executable(bench_${name} ${source})
  target_link_libraries(bench_${name} PRIVATE smuck_harness)
endforeach()

# Each fuzz/NAME.c is a libFuzzer target. Without libFuzzer it is the test fuzz/NAME, which replays
# the seeds and past findings in the folder fuzz/NAME.
option(SMUCK_FUZZ "Link the fuzz targets with libFuzzer" OFF)
if(SMUCK_FUZZ)
  target_compile_definitions(smuck_libscore_private INTERFACE
    FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION)
  target_compile_definitions(smuck_player PRIVATE FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION)
endif()
file(GLOB fuzzers CONFIGURE_DEPENDS fuzz/*.c)
list(FILTER fuzzers EXCLUDE REGEX "/replay\\.c$")
foreach(source IN LISTS fuzzers)
  get_filename_component(name ${source} NAME_WE)
  add_executable(fuzz_${name} ${source})
  target_link_libraries(fuzz_${name} PRIVATE smuck_harness)
  if(SMUCK_FUZZ)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  else()
    target_sources(fuzz_${name} PRIVATE fuzz/replay.c)
    add_test(NAME fuzz/${name} COMMAND fuzz_${name} ${CMAKE_CURRENT_SOURCE_DIR}/fuzz/${name})
  endif()
endforeach()

target_include_directories(fuzz_osc PRIVATE ${PROJECT_SOURCE_DIR}/session)

# These reach behind the instruments' public headers.
foreach(target test_instruments_midi_queue test_patch_kernels fuzz_patch)
  target_include_directories(${target} PRIVATE
    ${PROJECT_SOURCE_DIR}/instruments ${PROJECT_SOURCE_DIR}/instruments/private)
endforeach()

# A compiler may turn vectors into scalars without a word, and patch/kernels would still pass.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(arm|aarch64)")
  set(objects $<TARGET_OBJECTS:smuck_instruments>)
  add_test(NAME patch/kernels_are_neon COMMAND_EXPAND_LISTS
           COMMAND ${CMAKE_OBJDUMP} --disassemble=scale
                   "$<FILTER:${objects},INCLUDE,kernels/(neon|portable)>")
  set_tests_properties(patch/kernels_are_neon PROPERTIES
                       PASS_REGULAR_EXPRESSION "v(mul|mla|fma)\\.f32\tq;fm(ul|la)\tv[0-9]+\\.4s")
endif()
