" What the three syntaxes share. They follow grammar/, as ../textmate/generate.js does.
"
" All patterns are very magic. Of two that match at one place, Vim takes the one defined later.
" Every name is matched whole, so no pattern needs to check that it starts at the start of one.
scriptencoding utf-8
let s:cpo = &cpoptions
set cpoptions&vim

" Vim knows no Unicode categories, so a letter beyond ASCII is any but the usual signs and blanks.
let codb#greek_lambda = 'λƛⲗ𝛌𝜆𝝀𝝺𝞴'
let codb#letter = '%(\w|''|[ -~]@![^\x01-\x1f\x7f-\xa9¬·×÷\u2000-\u200a\u202f\u205f\u3000\ufeff'
      \ . '\u2190-\u21ff\u2200-\u22ff\u27c0-\u27ff' . codb#greek_lambda . '])'
let codb#end = codb#letter . '@!'
let codb#name = codb#letter . '%(_\{\w+\}|' . codb#letter . ')*' . codb#end
let codb#number = '\d+' . codb#end
let codb#names = '\d@!' . codb#name . '%(\s+' . codb#name . ')*'
let codb#quoted = '"%(\\.|[^"\\])*"'
let codb#defines = '%(:?\=[=>]@!|[≔≜≝≡])'
let codb#item_start = '%(^|[;}]@1<=)@=\s*\zs'

" Vim's backtracking engine is asked for, since its other one runs out of memory on these patterns.
" It tries a look-behind last, which is slow on long lines, unless that is wrapped in `%(...)@=`.
function! codb#match(group, pattern, ...) abort
  execute 'syntax match' a:group '`\%#=1\v' . a:pattern . '`' join(a:000)
endfunction

function! codb#region(group, start, end, ...) abort
  execute 'syntax region' a:group 'start=`\v' . a:start . '` end=`\v' . a:end . '`' join(a:000)
endfunction

" Names are coloured only where they are bound or declared.
function! codb#tokens(name) abort
  syntax case match
  syntax spell notoplevel
  syntax sync minlines=300
  call codb#match('codbName', a:name)
  call codb#match('codbNumber', g:codb#number)
  call codb#match('codbString', g:codb#quoted, 'contains=codbEscape')
  call codb#match('codbEscape', '\\%(u\x{4}|.)', 'contained')
  call codb#match('codbBinder', '%(' . g:codb#number . ')@!' . a:name, 'contained')
  call codb#match('codbSort', g:codb#name, 'contained')
endfunction

" A group of comments. The options may say what follows one.
function! codb#comments(group, opener, ...) abort
  let options = join(a:000)
  call codb#match(a:group, '%(--|#).*', 'contains=@Spell', options)
  execute 'syntax region' a:group 'matchgroup=codbComment start=`\v' . a:opener . '` end=`-}`'
        \ 'contains=codbInnerComment,@Spell' options
  execute 'highlight default link' a:group 'Comment'
endfunction

" What a file of terms has around them: scopes, assertions, unknowns and imports.
function! codb#items(name) abort
  let beta = '%(_?%(\{[βᵦ]\}|[βᵦ]' . g:codb#end . '))?'
  call codb#match('codbOperator', g:codb#defines . '|[=!]\=|\=\>|\|-|[≠⇒↦⊢]')
  call codb#match('codbOperator', '%(-\>\>?|[→↠])' . beta . '%(\^?\*' . beta . ')?')
  call codb#match('codbUnknown', '\?%(' . a:name . ')?')
  call codb#match('codbKeyword', 'import\ze\s*"')
endfunction

" `x, m: [tm]tm |-`
function! codb#scopes() abort
  call codb#match('codbScope', g:codb#item_start . '%(' . g:codb#letter . '|[][, \t:])+\ze%(\|-|⊢)',
        \ 'contains=codbBinder,codbScopeKind,codbScopeBrackets')
  call codb#match('codbScopeKind', '%(:|\]@1<=)\s*' . g:codb#name, 'contained contains=codbSort')
  call codb#region('codbScopeBrackets', '\[', '\]', 'contained oneline contains=codbSort,codbScopeBrackets')
endfunction

function! codb#finish(syntax) abort
  syntax region codbInnerComment matchgroup=codbComment start=`{-` end=`-}` contained contains=codbInnerComment,@Spell
  for [group, colour] in items({
        \ 'Binder': 'Identifier', 'Comment': 'Comment', 'Definition': 'Function', 'Escape': 'SpecialChar',
        \ 'InnerComment': 'Comment', 'Keyword': 'Keyword', 'Number': 'Number', 'Operator': 'Operator',
        \ 'Sort': 'Type', 'String': 'String', 'Unknown': 'Special'})
    execute 'highlight default link codb' . group colour
  endfor
  let b:current_syntax = a:syntax
endfunction

let &cpoptions = s:cpo
unlet s:cpo
