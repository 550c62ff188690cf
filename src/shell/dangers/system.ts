import type { Danger } from "./danger.ts";

const DISKS = "changes disks or file systems";
const STOPS = "stops services or the machine";
const UNINSTALLS = "removes packages";
const SETTINGS = "changes system settings";

/** Disks, accounts, the network, processes and packages. */
export const SYSTEM_DANGERS: readonly Danger[] = [
  { programs: "mkfs mke2fs mkswap mkdosfs mkntfs newfs blkdiscard resize2fs", does: DISKS },
  { programs: "fsck e2fsck xfs_repair", unless: "-n -N", does: DISKS },
  { programs: "tune2fs", unless: "-l", does: DISKS },
  { programs: "wipefs", flags: "-a --all -o --offset", unless: "-n --no-act", does: DISKS },
  { programs: "lvremove vgremove pvremove lvreduce lvresize pvcreate swapoff umount grub-install", does: DISKS },
  {
    programs: "fdisk sfdisk cfdisk gdisk sgdisk parted",
    unless: "-l --list",
    except: /^(?:-s )?(?:(?:-p|--print|-d|--dump) \S+|\S+ (?:unit \w+ )?print(?: free| all)?)$/,
    does: DISKS,
  },
  { programs: "mount", text: /(?:^| )[^- ]*\/|(?:^| )-a/, does: DISKS },
  { programs: "mdadm", unless: "-D --detail -E --examine -Q --query", does: DISKS },
  { programs: "lvconvert", flags: "--merge", does: DISKS },
  { programs: "badblocks", flags: "-w", does: DISKS },
  {
    programs: "diskutil cryptsetup zfs zpool btrfs nvme hdparm tmutil",
    text: /erase|format|partition|destroy|delete|remove|rollback|zero|sanitize|labelclear|KillSlot|reencrypt|recv -F|receive -F|--repair/i,
    except: /^(?:list|info|get|status)\b|^destroy -[a-z]*n/,
    does: DISKS,
  },
  { programs: "chown chgrp chattr chflags chcon setfacl setcap", does: "changes permissions or owners" },
  { programs: "userdel deluser groupdel delgroup usermod chpasswd gpasswd", does: "changes accounts" },
  { programs: "passwd visudo", unless: "-S --status -c --check", does: "changes accounts" },
  { programs: "chage", flags: "-E --expiredate", does: "changes accounts" },
  { programs: "firewall-cmd", text: /--(?:panic-on|remove-|set-default-zone)/, does: "changes the firewall" },
  { programs: "pfctl", flags: "-d -F", does: "changes the firewall" },
  { programs: "iptables-restore ifdown", does: "changes the network" },
  { programs: "nmcli", verbs: "off down delete disconnect", does: "changes the network" },
  { programs: "ufw", text: /default allow(?! outgoing)/, does: "changes the firewall" },
  { programs: "setenforce", verbs: "0 permissive Permissive", does: SETTINGS },
  { programs: "spctl", text: /-disable/, does: SETTINGS },
  { programs: "efibootmgr", flags: "-B --delete-bootnum", does: SETTINGS },
  { programs: "nix-collect-garbage", flags: "-d --delete-old --delete-older-than", does: UNINSTALLS },
  { programs: "do-release-upgrade", unless: "-c --check-dist-upgrade-only", does: SETTINGS },
  { programs: "iptables ip6tables", unless: "-L --list -S --list-rules -C --check", does: "changes the firewall" },
  {
    programs: "ufw nft ip ifconfig",
    verbs: "disable reset flush delete del down deny",
    except: /(?:^| )(?:show|list) /,
    does: "changes the network",
  },
  { programs: "sysctl", text: /=/, does: SETTINGS },
  { programs: "defaults csrutil", verbs: "delete disable", does: SETTINGS },

  { programs: "kill", unless: "-l -L -0", does: "ends processes" },
  { programs: "pkill killall skill xkill", unless: "-0 --list", does: "ends processes" },
  { programs: "fuser", flags: "-k --kill", does: "ends processes" },
  { programs: "tmux loginctl", text: /(?:^| )(?:kill|terminate)-/, does: "ends processes" },
  { programs: "shutdown", unless: "-c -k --show", does: STOPS },
  { programs: "reboot halt poweroff init telinit kexec rmmod", does: STOPS },
  {
    programs: "systemctl service launchctl rc-service",
    verbs:
      "stop restart kill disable mask isolate poweroff reboot halt suspend hibernate rescue emergency unload bootout",
    except: /^(?:--\S+ )*(?:status|show|cat|is-\w+|list\S*) /,
    does: STOPS,
  },

  { programs: "dpkg", flags: "-r -P --remove --purge", does: UNINSTALLS },
  { programs: "rpm nix-env", flags: "-e --erase --uninstall", does: UNINSTALLS },
  { programs: "pacman yay paru", flags: "-R --remove", unless: "-p --print", does: UNINSTALLS },
];
