#!/usr/bin/env bash
# Writes a program's compressed man page from its own --help, and that of each of its commands.
#
#   deploy/package/man-page.sh build/bin/weft weft.1.gz
set -euo pipefail
program=$1
page=$2
name=$(basename "$program")

# Turns help into roff. Its headings get the macro $1, and its first line the heading $2.
to_roff() {
  sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/'/\\\\(aq/g" | awk -v macro="$1" -v title="$2" '
    function heading(text) { print macro " \"" text "\""; example = text ~ /^Example/ }
    NR == 1 { print title; print "\\&" $0; next }
    NF == 0 { next }
    /^Usage: / { print ".PP\n\\fB" substr($0, 8) "\\fR"; next }
    /^[^ ].*:$/ {
      sub(/:$/, "")
      if (match($0, /, /)) { heading(substr($0, 1, RSTART - 1)); print "\\&" $0 "." }
      else heading($0)
      next
    }
    /^[^ ]/ { print ".PP\n\\&" $0; next }
    example { sub(/^ +/, ""); print ".nf\n\\&" $0 "\n.fi"; next }
    /^      / { sub(/^ +/, ""); print "\\&" $0; next }
    {
      sub(/^ +/, "")
      if (!match($0, /  +/)) { print ".TP\n\\fB" $0 "\\fR"; next }
      print ".TP\n\\fB" substr($0, 1, RSTART - 1) "\\fR\n\\&" substr($0, RSTART + RLENGTH)
    }'
}

help=$("$program" --help)
version=$("$program" --version)
commands=$(awk '/^Commands:/ { on = 1; next } NF == 0 { on = 0 } on { print $1 }' <<<"$help")
{
  printf '.TH %s 1 "" "%s" "Weft"\n.nh\n.ad l\n' "${name^^}" "$version"
  to_roff .SH ".SH NAME\n$name \\\\-" <<<"$help" | sed '/^\\fB.*\[OPTIONS\]/i .SH SYNOPSIS'
  for command in $commands; do
    "$program" "$command" --help | to_roff .SS ".SH \"$name $command\""
  done
  printf '.SH "SEE ALSO"\n.BR weft (1),\n.BR weftd (1),\nand the manual in share/doc/weft.\n'
} | gzip -9n >"$page.partial"
mv "$page.partial" "$page"
