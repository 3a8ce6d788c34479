runtime! ftplugin/codb.vim
