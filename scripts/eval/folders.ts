// The scripts that fill the folder in which a task's command runs.

const FILES = String.raw`
mkdir -p src/lib docs logs empty
printf 'pear\napple\nfig\napple\nbanana\npear\napple\n' > fruit.txt
printf '10\n2\n33\n4\n25\n' > numbers.txt
printf 'Buy milk\n\nTODO call Ann\ntodo pay rent\n\nThe cat sat on the catalog\n' > notes.txt
printf 'name,age,city\nMia,31,Oslo\nBo,9,Lima\nAl,45,Oslo\nZed,27,Rome\n' > people.csv
printf '# settings\nhost=localhost\nport=8080\n# mode\ndebug=true\n' > app.conf
printf '{"name":"demo","version":"1.4.2","tags":["red","blue","green"]}\n' > data.json
printf 'ant\nbee\ncow\n' > a.txt
printf 'bee\ncow\ndog\n' > b.txt
printf 'one\r\ntwo\r\n' > dos.txt
printf 'aGVsbG8gd29ybGQK\n' > secret.b64
printf 'echo ran\n' > run.sh
seq -f 'line %g' 30 > long.txt
printf 'INFO start 10.0.0.1\nERROR disk full\nINFO retry 10.0.0.7\nWARN slow\nERROR timeout\nINFO done\n' > server.log
printf 'import os\n# FIXME later\nprint(1)\n' > src/main.py
printf 'def add(a, b):\n    return a + b\n' > src/lib/util.py
printf '// FIXME soon\n' > src/app.js
echo guide > docs/guide.md; echo intro > docs/Intro.MD
echo old > logs/old.log; echo new > logs/new.log
echo x > cache.tmp; echo y > src/build.tmp; echo z > .hidden; : > blank.dat
head -c 2200000 /dev/zero > big.bin
ln -s notes.txt shortcut
mkdir /tmp/site; echo page > /tmp/site/index.html; echo style > /tmp/site/main.css
# An archive holds its files' times, and must have the same checksum in every run.
touch -d 2024-01-02 /tmp/site /tmp/site/*
tar -C /tmp -c site | gzip -n > site.tar.gz
(cd /tmp/site && zip -qX /work/web.zip index.html main.css)
echo 'sales rose' | gzip -n > report.gz
find . -exec touch -h -d '3 days ago' {} +
touch -d '90 days ago' logs/old.log; touch -d '1 hour ago' notes.txt
`;

const REPOSITORY = `
printf '[user]\nname = Tester\nemail = tester@example.com\n' > ~/.gitconfig
export GIT_AUTHOR_DATE='2024-01-02T10:00Z' GIT_COMMITTER_DATE='2024-01-02T10:00Z'
git init -q -b main
for name in one two three; do echo $name > $name.txt; git add .; git commit -qm "Add $name"; done
git branch old-idea
echo more >> one.txt; echo draft > draft.txt
`;

export const FOLDERS = { files: FILES, repository: REPOSITORY };
