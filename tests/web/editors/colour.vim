" Opens the files that job.json names, and writes their colours to result.json. See engines.mjs.
set encoding=utf-8
let s:job = json_decode(join(readfile('job.json')))
let &runtimepath = escape(s:job.runtime, ',') . ',' . $VIMRUNTIME
filetype plugin on
syntax on

" With a colour of its own, a standard group is where links end.
for s:group in keys(s:job.groups)
  execute 'highlight' s:group 'ctermfg=1 guifg=Red'
  execute 'highlight! link' s:group 'NONE'
endfor

function! s:marks(row) abort
  let [marks, column] = ['', 1]
  for character in split(getline(a:row), '\zs')
    let marks .= get(s:job.groups, synIDattr(synIDtrans(synID(a:row, column, 1)), 'name'), ' ')
    let column += len(character)
  endfor
  return marks
endfunction

let s:results = []
for s:name in s:job.names
  execute 'silent edit' s:name
  call add(s:results, {'language': &filetype, 'comment': split(&commentstring)[0],
        \ 'marks': map(range(1, line('$')), 's:marks(v:val)')})
endfor
call writefile([json_encode(s:results)], 'result.json')
qall!
