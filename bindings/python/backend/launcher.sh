#!/bin/sh
# Starts the orthodot beside this file as the program that the file is named after.
self=$0
[ -L "$self" ] && self=$(readlink -f -- "$self")
case $self in */*) ;; *) self=./$self ;; esac
exec "${self%/*}/orthodot" "--act-as=${self##*/}" "$@"
