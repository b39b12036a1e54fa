// Takes the README's screenshot.
import { join } from "node:path";
import { DESKTOP, launch, openPage, root, serve, settled } from "./harness.mjs";

const [site, browser] = [await serve(), await launch()];
const page = await openPage(browser, [site.origin], { ...DESKTOP, deviceScaleFactor: 2 });
await page.goto(`${site.url}?at=5`);
await settled(page);
await page.screenshot({ path: join(root, "docs/screenshot.png") });
await browser.close();
site.close();
