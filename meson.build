project('chladni', 'c', version: '0.1.0', meson_version: '>=1.0',
  default_options: ['c_std=c17', 'buildtype=release', 'warning_level=2'])

cc = meson.get_compiler('c')
gui = get_option('gui')

add_project_arguments(
  '-D_DEFAULT_SOURCE',
  '-DG_LOG_DOMAIN="chladni"',
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74', '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8', '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2', '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  '-fno-math-errno',
  '-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wformat=2', '-Wundef', '-Wvla',
  '-Wpointer-arith', '-Wwrite-strings', '-Wfloat-conversion', '-Wredundant-decls',
  # Callbacks take what they are given, and tables leave their zeros out.
  '-Wno-unused-parameter', '-Wno-missing-field-initializers',
  language: 'c')

configure_file(output: 'config.h', configuration: {
  'CH_VERSION': '"@0@"'.format(meson.project_version()),
  'CH_GUI': gui ? 1 : 0,
})
top_includes = include_directories('.')

subdir('solver')
subdir('ui')
subdir('app')
subdir('packaging')
subdir('tests')
