" codb also reads .tm and .lc, but those endings are Tcl's and Elsa's.
autocmd BufNewFile,BufRead *.lam setfiletype codb
autocmd BufNewFile,BufRead *.terms,*.term setfiletype codbterms
autocmd BufNewFile,BufRead *.syn setfiletype codbsyn
