pkg_check_modules(SMUCK_FORMATS REQUIRED IMPORTED_TARGET GLOBAL libxml-2.0 libzip smf jansson)

smuck_folder(smuck_formats)
target_link_libraries(smuck_formats
  PUBLIC smuck_smuckish PRIVATE smuck_smuckish_private PkgConfig::SMUCK_FORMATS)
smuck_lazy_library(smuck_formats ZIP libzip)
