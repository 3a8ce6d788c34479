" Terms and goals of a syntax that is described to codb. See autoload/codb.vim.
"
" Its notations are unknown here and may use any sign, so little is assumed.
if exists('b:current_syntax')
  finish
endif
scriptencoding utf-8
let s:cpo = &cpoptions
set cpoptions&vim

call codb#tokens(codb#name)
call codb#items(codb#name)
call codb#match('codbNumber', '%(' . codb#letter . '|[])])@4<!-' . codb#number)

" The `x y.` of an argument. Without the blank, `(o.get a)` is more likely a notation.
let s:connective = '%(and|or|not|all|some)\s'
call codb#match('codbBinders', '%(^\s|%([[(,]@1<=)@=)\s*%(' . s:connective . ')@!' . codb#names . '\ze\s*\.%(\s|$)',
      \ 'contains=codbBinder')
call codb#match('codbBinders', '%(%(' . codb#letter . '[[(])@5<=)@=\s*' . codb#names . '\ze\s*\.', 'contains=codbBinder')
call codb#match('codbHead', codb#names, 'contained contains=codbBinder')
call codb#match('codbKeyword', '[\\∀∃' . codb#greek_lambda . ']', 'nextgroup=codbHead skipwhite')

" The words of goals, where they cannot be constructors.
let s:premise = '\s+%(%(and|or)\s)@!%(' . codb#letter . '|[(?"∀∃])'
call codb#match('codbKeyword', '%(^|[^[(,=. \t]@4<=)@=\s+\zs%(and|or)\ze%(' . s:premise . '|\s*$)')
call codb#match('codbKeyword', 'not\ze' . s:premise)
call codb#match('codbKeyword', '%(' . codb#letter . '[[(])@5<!%(all|some)\ze\s+' . codb#names . '\s*\.',
      \ 'nextgroup=codbHead skipwhite')

" Within a term, `:=` is more likely a notation's assignment.
call codb#match('codbDefinition', '^' . codb#name . '\ze\s*' . codb#defines)
call codb#match('codbDefinition', '%(^|;@1<=)@=\s*\zs' . codb#name . '\ze\s*\=[=>]@!')
call codb#scopes()

" `{-1}` and `#ff` are more likely a notation's than comments.
call codb#comments('codbComment', '\{-%([^- \t}]%([^}]*[^-}])?\})@!')
call codb#match('codbName', '%(^\s*)@80<!#\S@=')
call codb#finish('codbterms')

let &cpoptions = s:cpo
unlet s:cpo
