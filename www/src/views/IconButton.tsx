import { Icon, type IconName } from "./Icon";

interface Props {
  icon: IconName;
  label: string;
  shortcut?: string;
  tabIndex?: number;
  onClick: () => void;
}

export function IconButton({ icon, label, shortcut, ...button }: Props) {
  const title = shortcut ? `${label} (${shortcut})` : label;
  return (
    <button class="plain" aria-label={label} title={title} {...button}>
      <Icon name={icon} />
    </button>
  );
}
