datadir = get_option('datadir')

install_man('chladni.1')
install_data('completion.bash', rename: 'chladni', install_dir: datadir / 'bash-completion/completions', install_tag: 'runtime')
install_subdir('../resources/examples', install_dir: datadir / 'chladni', install_tag: 'runtime')
install_subdir('../docs', install_dir: datadir / 'doc/chladni', exclude_files: ['make-pictures.sh'], install_tag: 'doc')
install_data('../README.md', install_dir: datadir / 'doc/chladni', install_tag: 'doc')

if gui
  foreach file, folder : {
    'org.chladni.Chladni.desktop': 'applications',
    'org.chladni.Chladni.metainfo.xml': 'metainfo',
    'org.chladni.Chladni.xml': 'mime/packages',
    '../resources/icons/scalable/apps/org.chladni.Chladni.svg': 'icons/hicolor/scalable/apps',
  }
    install_data(file, install_dir: datadir / folder, install_tag: 'runtime')
  endforeach
  # Under DESTDIR this does nothing, and a package's triggers do the same.
  gnome.post_install(
    gtk_update_icon_cache: find_program('gtk4-update-icon-cache', 'gtk-update-icon-cache', required: false).found(),
    update_desktop_database: find_program('update-desktop-database', required: false).found(),
    update_mime_database: find_program('update-mime-database', required: false).found())
endif
