# shellcheck shell=bash
# Completion for codb, in bash 3.2 or later.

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
  local commands='nf convert subst diff check trace unify derive confluence type info draw repl' command='' choices='' typed
  for typed in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    [[ -z $command && " $commands " == *" $typed "* ]] && command=$typed
  done
  # Bash breaks --to=blc into three words.
  if [[ $word == = ]]; then
    word=''
  elif [[ $previous == = ]]; then
    previous=${COMP_WORDS[COMP_CWORD - 2]}
  fi
  case $previous in
  --from) choices='named index level codb blc blc8 json' ;;
  --stored-as) choices='named index level codb blc hash' ;;
  --to)
    choices='named index level codb blc paper maps latex hash ski ordered adbmal shifts'
    [[ $command == draw ]] && choices='svg dot'
    ;;
  --strategy) choices='auto hereditary lazy normal applicative head name value' ;;
  --up-to)
    choices='alpha beta eta boehm'
    [[ $command == unify ]] && choices='alpha beta eta'
    ;;
  --numerals) choices='church scott' ;;
  --base) choices='0 1' ;;
  *)
    if [[ $word == -* ]]; then
      # The help is the one list of each command's options.
      choices=$("$(_codb_program "${COMP_WORDS[0]}")" help "${command:-nf}" 2>/dev/null |
        sed '/^Examples/,$d' | grep -o -- '--[a-z-]*' | sort -u)
    elif ((COMP_CWORD == 1)); then
      choices=$commands
    fi
    ;;
  esac
  COMPREPLY=()
  for typed in $choices; do
    [[ $typed != "$word"* ]] || COMPREPLY+=("$typed")
  done
}

complete -o default -F _codb codb
