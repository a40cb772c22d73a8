//! Completion scripts.
//!
//! The generator expects the first word to be a command. Here it may also be a file, so the scripts
//! for bash and zsh are amended. The other shells offer files of their own accord.

use crate::args::Cli;
use crate::failure::Failure;
use crate::stream::print;
use clap::CommandFactory;
use clap_complete::Shell;

/// Takes the place of the generated function, and calls it.
const BASH: &str = r#"_huffman() {
    _huffman_words "$@"
    [[ $2 != -* ]] || return 0
    local word words=("${COMPREPLY[@]}")
    COMPREPLY=()
    for word in "${words[@]}"; do
        [[ $word == -* ]] || COMPREPLY+=("$word")
    done
    if ((COMP_CWORD == 1 || ${#COMPREPLY[@]} == 0)); then
        while IFS= read -r word; do
            COMPREPLY+=("$word")
        done < <(compgen -f -- "$2")
        compopt -o filenames 2> /dev/null
    fi
    return 0
}

_huffman_words() {"#;

pub fn completions(shell: Shell) -> Result<(), Failure> {
    // The generator panics if its writer fails, and a vector does not.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "huffman", &mut script);
    let script = String::from_utf8_lossy(&script);
    print(match shell {
        Shell::Bash => amend_bash(&script),
        Shell::Zsh => amend_zsh(&script),
        _ => script.into_owned(),
    })
}

/// As generated, a command is offered for any word, and a file only where no command matches.
fn amend_bash(script: &str) -> String {
    const LAST_RESORT: &str =
        "esac\n            COMPREPLY=( $(compgen -W \"${opts}\" -- \"${cur}\") )";
    script.replacen(LAST_RESORT, "esac", 1).replacen("_huffman() {", BASH, 1)
}

/// As generated, the first word is a file and the second a command.
fn amend_zsh(script: &str) -> String {
    const COMMAND: &str = "\":: :_huffman_commands\" \\\n";
    const EITHER: &str = "':: :{_alternative commands::_huffman_commands files:FILE:_files}' \\\n";
    const END: &str = "        esac\n    ;;\nesac\n}";
    let Some((before, after)) = script.split_once(COMMAND) else { return script.into() };
    let options = before.rfind("'::paths").map_or(before, |file| &before[..file]);
    let commands = after.replace("$line[2]", "$line[1]");
    [options, EITHER, &commands.replacen(END, &format!("(*) _files && ret=0 ;;\n{END}"), 1)]
        .concat()
}
