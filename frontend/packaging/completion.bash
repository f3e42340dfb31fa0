# Bash completion for panelscope and panelscope-avr. Options, modules and codes come from the program itself.
_panelscope() {
    local program=$1 word=$2 previous=$3 command=${COMP_WORDS[1]} words=
    local lookup=${program%-avr}
    [[ $program == *-avr ]] && command=
    if [[ $program != *-avr && $COMP_CWORD == 1 ]]; then
        words='replay view decode info modules explain --help --version'
    elif [[ $word == -* ]]; then
        words=$("$program" ${command:+"$command"} --help | awk '/^  --/ {print $1}')
    else
        case $previous in
        --module | modules) words=$("$lookup" modules | awk '{print $1}') ;;
        --ignore | explain) words=$("$lookup" explain | awk '{print $1}') ;;
        --bus) words='6800 8080 spi4 spi3 i2c serial' ;;
        --format) words='text csv jsonl' ;;
        esac
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}
complete -o default -F _panelscope panelscope panelscope-avr
