" Descriptions of syntaxes for codb. See autoload/codb.vim.
"
" No word is reserved. So each sign and keyword says what it awaits, and takes that even from a later
" line: after `~>`, `rule` is a term. Only a word that nothing awaits can be a keyword.
if exists('b:current_syntax')
  finish
endif
scriptencoding utf-8
let s:cpo = &cpoptions
set cpoptions&vim

" Returns the options of an item that awaits one of `groups`, perhaps after comments.
function! s:awaits(what, groups) abort
  let gap = 'codbBefore' . a:what
  let options = 'nextgroup=' . a:groups . ',' . gap . ' skipwhite skipnl skipempty'
  call codb#comments(gap, '\{-', 'contained', options)
  return options
endfunction

function! s:keyword(words, ...) abort
  call codb#match('codbKeyword', '%(' . a:words . ')' . g:codb#end, join(a:000))
endfunction

call codb#tokens(codb#name)

" Terms and premises.
syntax cluster codbOperands contains=codbOperand,codbDatum,codbText,codbArgumentHead
let s:term = s:awaits('Term', '@codbOperands')
let s:premise = s:awaits('Premise', '@codbOperands,codbGroup,codbNot,codbQuantifier')
call codb#match('codbOperand', codb#name, 'contained')
call codb#match('codbDatum', '-?' . codb#number, 'contained')
call codb#match('codbText', codb#quoted, 'contained contains=codbEscape')
call codb#match('codbArgumentHead', codb#names . '\s*\.', 'contained contains=codbBinder', s:term)
call codb#match('codbPunctuation', '[[({,:.]', s:term)
call codb#match('codbOperator', '[=!<>]\=|[-~]\>|\+\+|[-+*/%<>≠→]', s:term)
call codb#match('codbOperator', '\=\>|⇒', s:premise)
call s:keyword('if|and|or', s:premise)
call codb#match('codbGroup', '\(', 'contained', s:premise)
call codb#match('codbNot', 'not\ze\s+%(%(if|and|or)\s)@!%(' . codb#letter . '|[("∀∃])', 'contained', s:premise)
call codb#match('codbQuantifier', '%(%(all|some)\s@=|[∀∃])\ze\s*' . codb#names . '\s*\.',
      \ 'contained nextgroup=codbQuantified skipwhite')
call codb#match('codbQuantified', codb#names . '\s*\.', 'contained contains=codbBinder', s:premise)

" Sorts and judgements. Brackets that are left open end at the next declaration.
let s:constructor = s:awaits('Constructor', 'codbConstructor')
call s:keyword('sort', s:awaits('Sort', 'codbSort'))
call s:keyword('judgement', s:constructor)
call codb#match('codbOperator', '\+\=|\||' . codb#defines, s:constructor)
call codb#match('codbConstructor', '%(''[^'']*'')@!' . codb#name, 'contained nextgroup=codbFields skipwhite')
call codb#region('codbFields', '\(', '\)|^\ze\w+\s+\w', 'contained contains=codbFields,codbSort,codbCount,codbComment')
call codb#match('codbCount', '\^\s*' . codb#name . '|' . codb#name . '\ze\s*:', 'contained contains=codbBinder')

" Rules, properties and the rest.
call s:keyword('rule|infer', s:awaits('Rule', 'codbRule'))
call codb#match('codbRule', codb#name, 'contained')
call s:keyword('property', s:awaits('Property', 'codbProperty'))
call codb#match('codbProperty', codb#name, 'contained nextgroup=codbClaim skipwhite')
call codb#match('codbClaim', ':', 'contained', s:premise)
call s:keyword('strategy', s:awaits('Strategy', 'codbStrategy'))
call codb#match('codbStrategy', codb#name, 'contained')
call s:keyword('import', s:term)

" Notations. A quote that nothing awaits starts a template.
call s:keyword('notation', s:awaits('Notation', 'codbNotated,codbSetting,codbVariable'))
call codb#match('codbNotated', codb#name, 'contained nextgroup=codbParameters skipwhite')
call codb#match('codbParameters', '\([^()]*\)', 'contained contains=codbBinder')
call codb#match('codbSetting', '%(comment|letters|escapes|keywords)\ze%(\s*"|\s+'')', 'contained')
call codb#match('codbVariable', '%(variable|index|level)\ze\s+' . codb#letter,
      \ 'contained nextgroup=codbVariableHead skipwhite')
call codb#match('codbVariableHead', codb#name . '%(\s*:\s*' . codb#name . ')?', 'contained contains=codbBinder,codbVariableSort')
call codb#match('codbVariableSort', ':\s*' . codb#name, 'contained contains=codbSort')
call codb#match('codbTemplate', codb#quoted, 'contains=codbEscape,codbHole,codbDollar')
call codb#match('codbTemplate', '''[^'']*''', 'contains=codbHole,codbDollar')
call codb#match('codbHole', '\$%(''@!' . codb#letter . ')+', 'contained')
call codb#match('codbDollar', '\$\$', 'contained')
call s:keyword('left|right|none|atom')

call codb#comments('codbComment', '\{-')

for [s:group, s:colour] in items({
      \ 'Constructor': 'codbDefinition', 'Datum': 'codbNumber', 'Dollar': 'codbEscape', 'Hole': 'codbBinder',
      \ 'Not': 'codbKeyword', 'Notated': 'codbDefinition', 'Property': 'codbRule', 'Quantifier': 'codbKeyword',
      \ 'Rule': 'Tag', 'Setting': 'codbKeyword', 'Strategy': 'Constant', 'Template': 'codbString',
      \ 'Text': 'codbString', 'Variable': 'codbKeyword'})
  execute 'highlight default link codb' . s:group s:colour
endfor
call codb#finish('codbsyn')

let &cpoptions = s:cpo
unlet s:cpo
