" Lambda terms for codb. See autoload/codb.vim.
if exists('b:current_syntax')
  finish
endif
scriptencoding utf-8
let s:cpo = &cpoptions
set cpoptions&vim

" Here a name may be as in Lisp: `is-zero`, `zero?`.
let s:letter = codb#letter
let s:end = '%([-?]?' . s:letter . '|\?)@!'
let s:name = '%(\d' . s:letter . '*|\d@!' . codb#name . '%(-' . codb#name . '|\?' . codb#end . ')*)' . codb#end
let s:reserved = '%(let|in)' . s:end
call codb#tokens(s:name)
call codb#items(s:name)

" A head is all between a lambda and its body. Its types are left plain. The bounds keep long lines quick.
let s:group = '\(\*@!%([^()\\' . codb#greek_lambda . ']|\([^()]*\))*\)'
let s:piece = s:letter . '|[ \t\u00a0^?]|-' . s:letter . '@=|\{\w+\}|\\[,;!]|' . s:group
let s:fat_arrow = '%(\=\>|[⇒↦])'
let s:type = ':\=@!%(' . s:piece . '|[,*+→]|:\=@!|-\>|\.%(\w+\s*\=\>)@=)*'
let s:listed = '%(' . s:piece . '|,){1,200}'
let s:head = '%(' . join([
      \ s:listed . s:type . '%([.·⋅∙]|' . s:fat_arrow . ')@=',
      \ s:listed . '%([.·⋅∙→]|-\>|:\=@!|' . s:fat_arrow . ')@=',
      \ '%(' . s:piece . '){1,200},@=',
      \ '\s*' . s:group], '|') . ')'
syntax cluster codbInHead contains=codbBinder,codbNumber,codbType,codbSpacing
call codb#match('codbType', ':%([^,()]|\([^()]*\))*|\^%(' . s:name . '|' . s:group . ')', 'contained')
call codb#match('codbLoneBinder', '\s*' . s:name, 'contained keepend contains=@codbInHead')
call codb#match('codbHead', s:head, 'contained keepend contains=@codbInHead')
call codb#match('codbParameters', s:group, 'contained keepend contains=@codbInHead')

" `x => e`, and the `x y.` of `m[x y. e]`.
call codb#match('codbBinders', '%(' . s:name . '|' . s:group . ')\ze\s*' . s:fat_arrow, 'keepend contains=@codbInHead')
call codb#match('codbBinders', '%([[,]@1<=)@=\s*' . codb#names . '\ze\s*\.', 'keepend contains=@codbInHead')

" A LaTeX command is a lambda if a head follows, as in `\left right. left`.
let s:commands = [
      \ 'begin end quad qquad enspace thinspace left right [bB]igg?[lr]? displaystyle textstyle scriptstyle',
      \ 'rm it bf sf tt nonumber notag math%(rm|it|bf|sf|tt|cal|bb|normal|op) boldsymbol bm operatorname',
      \ 'text%(rm|it|bf|sf|tt|sc)? mbox overline underline bar prime colon vdash to rightarrow mapsto',
      \ 'Rightarrow twoheadrightarrow neq? equiv triangleq coloneqq doteq cdot ldotp times otimes multimap',
      \ 'forall alpha beta [gG]amma [dD]elta zeta eta iota kappa mu nu [xX]i tau [uU]psilon chi [pP]si [oO]mega',
      \ '%(var)?%(epsilon|theta|pi|rho|sigma|phi) Theta Pi Sigma Phi ell']
let s:command = '\\%(' . join(split(join(s:commands)), '|') . ')\a@!'
let s:sign = '[\\' . codb#greek_lambda . ']'
call codb#match('codbKeyword', s:sign, 'nextgroup=codbLoneBinder')
call codb#match('codbLatex', s:command . '|\\[][()]|\$')
call codb#match('codbKeyword', '%(' . s:command . '\s*\{)@!' . s:sign . '\ze' . s:head, 'nextgroup=codbHead')
call codb#match('codbKeyword', '\\lambda\a@!', 'nextgroup=codbHead,codbLoneBinder')
call codb#match('codbSpacing', '\\[,;:!]')

" These words are keywords only before what they introduce.
call codb#match('codbKeyword', '%(fun|lambda)' . s:end . '\ze' . s:head, 'nextgroup=codbHead')
call codb#match('codbKeyword', 'fn' . s:end . '\ze' . s:listed . '%(' . s:type . ')?' . s:fat_arrow, 'nextgroup=codbHead')
call codb#match('codbKeyword', 'function\ze\s*' . s:group . '\s*\{', 'nextgroup=codbParameters skipwhite')
call codb#match('codbKeyword', '%(%(\{|\):)@2<=)@=\s*\zsreturn' . s:end . '%(\s*\})@!')

" `k x (y : A) =`. With `=β` it is no definition.
let s:parameters = '%(%(\s' . s:reserved . ')@!%(' . s:piece . '))*%(' . s:type . ')?'
      \ . '%(%([=≡]_?\{?[αβη])@!' . codb#defines . ')@='
let s:defined = '%(' . s:reserved . ')@!' . s:name . '%(' . s:parameters . ')@='
call codb#match('codbDefinition', codb#item_start . s:defined, 'nextgroup=codbClause')
call codb#match('codbDefined', s:defined, 'contained nextgroup=codbClause')
call codb#match('codbClause', s:parameters, 'contained keepend contains=@codbInHead')
call codb#match('codbKeyword', codb#item_start . '%(def|val|fun|Definition|Fixpoint|%(const|var)%(\s+' . s:name
      \ . '\s*[=:])@=)\ze\s+' . s:defined, 'nextgroup=codbDefined skipwhite')
call codb#match('codbKeyword', 'in' . s:end)
call codb#match('codbKeyword', 'let' . s:end . '%(\s+rec%(\s+' . s:name . ')@=)?', 'nextgroup=codbDefined skipwhite')

" Python's, JavaScript's and Scheme's definitions.
call codb#match('codbKeyword', codb#item_start . '%(def|function)\ze\s+' . s:name . '\s*' . s:group . '\s*%(:\s*return|\{)',
      \ 'nextgroup=codbFunction skipwhite')
call codb#match('codbFunction', s:name, 'contained nextgroup=codbParameters skipwhite')
call codb#match('codbKeyword', '%(%(^|\))\s*\()@80<=define\ze%(\s+' . s:letter . '|\s*\()',
      \ 'nextgroup=codbSchemeName,codbSchemeHead skipwhite')
call codb#match('codbSchemeName', s:name, 'contained')
call codb#match('codbSchemeHead', '\([^()]*\)', 'contained contains=codbBinder,codbSchemeFunction')
call codb#match('codbSchemeFunction', '\(@1<=' . s:name, 'contained')

call codb#scopes()

call codb#comments('codbComment', '\{-')
call codb#match('codbComment', '%(//|\%).*', 'contains=@Spell')
call codb#match('codbComment', '^\s*%(%x60{3,}|\~{3,}).*')
syntax region codbComment matchgroup=codbComment start=`/\*` end=`\*/` contains=@Spell
syntax region codbMlComment matchgroup=codbComment start=`(\*` end=`\*)` contains=codbMlComment,@Spell

highlight default link codbMlComment Comment
highlight default link codbDefined codbDefinition
highlight default link codbFunction codbDefinition
highlight default link codbSchemeName codbDefinition
highlight default link codbSchemeFunction codbDefinition
highlight default link codbLatex PreProc
highlight default link codbSpacing codbLatex
call codb#finish('codb')

let &cpoptions = s:cpo
unlet s:cpo
