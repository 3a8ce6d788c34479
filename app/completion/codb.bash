# shellcheck shell=bash
# Completion for codb, in bash 3.2 or later. It asks codb itself for every list.

# Prints the program that the word $1 names. Bash hands over the word unexpanded.
_codb_program() {
  local program=${1//[\"\'\\]/}
  case $program in
  \~/* | \$HOME/* | \$\{HOME\}/*) program=$HOME/${program#*/} ;;
  esac
  type -P "$program" || echo codb
}

_codb() {
  local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
  local program commands command='' choices='' typed
  program=$(_codb_program "${COMP_WORDS[0]}")
  commands=$("$program" --help 2>/dev/null | sed -n '/^Each has/q; s/^  \([a-z][a-z-]*\) .*/\1/p' | tr '\n' ' ')
  for typed in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    [[ -z $command && " $commands " == *" $typed "* ]] && command=$typed
  done
  # Bash breaks --to=blc into three words.
  if [[ $word == = ]]; then
    word=''
  elif [[ $previous == = ]]; then
    previous=${COMP_WORDS[COMP_CWORD - 2]}
  fi
  if [[ $previous == --?* ]]; then
    # The message about a wrong value lists the right ones. With "help", nothing is run.
    choices=$("$program" help "${command:-nf}" "$previous" '?' 2>&1 |
      sed -n 's/.*: expected one of \(.*\); found .*/\1/p' | tr -d ,)
  fi
  if [[ -z $choices && $word == -* ]]; then
    choices=$("$program" help "${command:-nf}" 2>/dev/null |
      sed '/^Examples/,$d' | grep -o -- '--[a-z-]*' | sort -u)
  elif ((COMP_CWORD == 1)); then
    choices=$commands
  fi
  COMPREPLY=()
  for typed in $choices; do
    [[ $typed != "$word"* ]] || COMPREPLY+=("$typed")
  done
}

complete -o default -F _codb codb
