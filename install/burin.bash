# Completion for burin. Models, options and commands come from the program itself.
_burin() {
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words='' target=() command=() i
    for ((i = 1; i < COMP_CWORD - 1; i++)); do
        case ${COMP_WORDS[i]} in -m | --model | -d | --queue) target=("${COMP_WORDS[@]:i:2}") ;; esac
    done
    case $previous in
    -m | --model) words=$("$1" models | cut -d' ' -f1) ;;
    -d | --queue) words=$("$1" queue list 2>/dev/null | sed -n 's/^\([^ :]*\): .*/\1/p') ;;
    -o | --option)
        words=$("$1" options "${target[@]}" 2>/dev/null | sed -n 's/^  \([A-Za-z0-9]*=\).*/\1/p')
        compopt -o nospace 2>/dev/null
        ;;
    testcard) words='first-run grid kerf' ;;
    burin | */burin | queue | material)
        ((COMP_CWORD == 1)) || command=("$previous")
        words=$("$1" "${command[@]}" --help 2>/dev/null | sed -n 's/^  \([a-z][a-z]*\)  .*/\1/p')
        ;;
    *)
        command=("${COMP_WORDS[1]}")
        case ${COMP_WORDS[1]} in queue | material) command+=("${COMP_WORDS[2]}") ;; esac
        if [[ $word == -* ]]; then
            words=$("$1" "${command[@]}" --help 2>/dev/null | grep -oE -- '--[a-z-]+')
        elif [[ ${command[0]} == machine ]]; then
            ((${#target[@]} > 0)) || target=("${COMP_WORDS[2]}")
            words=$("$1" machine "${target[@]}" 2>/dev/null | cut -d' ' -f1)
        fi
        ;;
    esac
    COMPREPLY=()
    while read -r i; do
        [[ -n $i && $i == "$word"* ]] && COMPREPLY+=("$i")
    done <<<"${words// /$'\n'}"
    return 0
}
complete -o default -F _burin burin
