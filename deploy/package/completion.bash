# shellcheck shell=bash
# Completes commands and flags from the program's own --help. Bash completes the rest as files.

_weft_commands() {
  "$1" --help | awk '/^Commands:/ { on = 1; next } NF == 0 { on = 0 } on { print $1 }'
}

_weft_flags() {
  "$@" --help | sed -nE 's/^  (-[a-z],)?(--[a-z0-9-]+).*/\2/p'
}

_weft() {
  local program=${1/#\~/$HOME} current=$2 commands command='' word words
  commands=$(_weft_commands "$program" 2>/dev/null)
  for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    if [[ $'\n'$commands$'\n' == *$'\n'"$word"$'\n'* ]]; then
      command=$word
      break
    fi
  done

  if [[ $current == -* ]]; then
    words=$({
      _weft_flags "$program"
      [[ -z $command ]] || _weft_flags "$program" "$command"
    } 2>/dev/null | sort -u)
  elif [[ -z $command && $3 != --db ]]; then
    words=$commands
  fi
  mapfile -t COMPREPLY < <(compgen -W "${words-}" -- "$current")
}

complete -o default -F _weft weft weftd
