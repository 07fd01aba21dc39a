import '@fontsource-variable/inter/wght.css';
import './components/tokens.css';
import './components/base.css';
import { StrictMode, type ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './components/App';
import { loadLanguage } from './components/text/language';
import { rememberCalls } from './store/recent';
import { startApp } from './store/start';

const RELOAD_MS = 10_000;

function show(page: ReactNode): void {
  const root = document.getElementById('root');
  if (!root) throw new Error('index.html has no #root');
  createRoot(root).render(<StrictMode>{page}</StrictMode>);
}

function start(): void {
  if (location.pathname.endsWith('/kiosk')) {
    import('./components/kiosk/Kiosk').then(
      ({ Kiosk, openKiosk }) => {
        openKiosk();
        show(<Kiosk />);
      },
      // Nobody is there to reload a display whose code did not arrive.
      () => setTimeout(() => location.reload(), RELOAD_MS),
    );
  } else {
    startApp();
    rememberCalls();
    show(<App />);
  }
}

void loadLanguage().then(start);
