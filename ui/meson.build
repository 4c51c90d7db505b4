gnome = import('gnome')

drawing_dependencies = [solver]
foreach name : ['cairo', 'cairo-pdf', 'cairo-ps', 'cairo-svg', 'pangocairo', 'epoxy', 'graphene-1.0', 'zlib']
  drawing_dependencies += dependency(name, include_type: 'system')
endforeach

drawing_library = static_library('chladni-drawing', files(
  'charts/axis.c',
  'charts/matrix.c',
  'charts/plot.c',
  'charts/rotor_drawing.c',
  'export/animation.c',
  'export/export.c',
  'export/order.c',
  'export/report.c',
  'export/sheet.c',
  'export/typesetter.c',
  'render/depth_map.c',
  'render/figure.c',
  'render/gl_program.c',
  'render/gl_renderer.c',
  'render/ink.c',
  'render/legend.c',
  'render/occlusion.c',
  'render/offscreen.c',
  'render/overlay.c',
  'render/paper.c',
  'render/polygon.c',
  'render/projection.c',
  'render/regions.c',
  'render/strokes.c',
  'render/tags.c',
  'render/vector.c',
  'scene/arrows.c',
  'scene/bar.c',
  'scene/camera.c',
  'scene/colour.c',
  'scene/contour.c',
  'scene/cut.c',
  'scene/diagram.c',
  'scene/fit.c',
  'scene/geometry.c',
  'scene/glyphs.c',
  'scene/highlight.c',
  'scene/inspection.c',
  'scene/labels.c',
  'scene/magnitude.c',
  'scene/nodal_lines.c',
  'scene/orbits.c',
  'scene/passes.c',
  'scene/pick.c',
  'scene/portrayal.c',
  'scene/pose.c',
  'scene/scene.c',
  'scene/selection.c',
  'scene/shrink.c',
  'scene/surface.c',
  'scene/work_plane.c',
), dependencies: drawing_dependencies, include_directories: top_includes)

# Nothing refers to a resource bundle by symbol, so each is linked whole.
shader_library = static_library('chladni-shaders',
  gnome.compile_resources('shaders', '../shaders/shaders.gresource.xml', source_dir: '../shaders'),
  dependencies: solver, override_options: 'werror=false')

drawing = declare_dependency(link_with: drawing_library, link_whole: shader_library,
  dependencies: drawing_dependencies, include_directories: include_directories('.'))

if gui
  widget_dependencies = [
    drawing,
    dependency('gtk4', version: '>=4.8', include_type: 'system'),
    dependency('libadwaita-1', version: '>=1.2', include_type: 'system'),
  ]

  widget_library = static_library('chladni-widgets', files(
    'widgets/application.c',
    'widgets/canvas.c',
    'widgets/chart_view.c',
    'widgets/common.c',
    'widgets/comparison.c',
    'widgets/contours.c',
    'widgets/display_panel.c',
    'widgets/document.c',
    'widgets/draw_bar.c',
    'widgets/easel.c',
    'widgets/editor.c',
    'widgets/examples.c',
    'widgets/export_dialog.c',
    'widgets/form.c',
    'widgets/function_view.c',
    'widgets/gallery.c',
    'widgets/inspector.c',
    'widgets/job.c',
    'widgets/menus.c',
    'widgets/mesh_table.c',
    'widgets/meshing.c',
    'widgets/message_list.c',
    'widgets/player.c',
    'widgets/ply_editor.c',
    'widgets/profile_view.c',
    'widgets/recent.c',
    'widgets/rotor_editor.c',
    'widgets/rows.c',
    'widgets/screen.c',
    'widgets/select_bar.c',
    'widgets/shortcuts.c',
    'widgets/solving.c',
    'widgets/status_bar.c',
    'widgets/table_view.c',
    'widgets/tree.c',
    'widgets/viewport.c',
    'widgets/welcome.c',
    'widgets/window.c',
    'widgets/window_dialogs.c',
    'widgets/window_edit.c',
    'widgets/window_export.c',
    'widgets/window_files.c',
    'widgets/window_merge.c',
    'widgets/window_recovery.c',
    'widgets/window_selection.c',
  ), dependencies: widget_dependencies, include_directories: top_includes)

  resource_library = static_library('chladni-resources',
    gnome.compile_resources('resources', '../resources/resources.gresource.xml', source_dir: '../resources'),
    dependencies: solver, override_options: 'werror=false')

  widgets = declare_dependency(link_with: widget_library, link_whole: resource_library,
    dependencies: widget_dependencies)
endif
